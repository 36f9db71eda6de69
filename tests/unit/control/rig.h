// A controller with a real engine, whose time and worker move only when a test says so.
#pragma once

#include <gtest/gtest.h>

#include <deque>
#include <fstream>

#include "control/controller.h"
#include "engine/engine_handle.h"
#include "protocol/osc/arguments.h"
#include "protocol/score/score_line.h"
#include "protocol/text/text.h"
#include "support/render.h"
#include "support/spectrum.h"

namespace descant::test {

#define EXPECT_HAS(text, piece) EXPECT_PRED_FORMAT2(testing::IsSubstring, piece, text)

using Lines = std::vector<std::string>;

inline constexpr double kRate = 48000;
inline constexpr Frame kLookahead = 1024;
inline const std::filesystem::path kSamples = DESCANT_SOURCE_DIR "/tests/unit/control/samples";

class Inbox : public Client {
 public:
  void send(const OscMessage& message) override { lines_.push_back(describe(message)); }
  std::string name() const override { return "test"; }

  // The replies since the last call, one a line.
  std::string take() {
    std::string text;
    for (const std::string& line : std::exchange(lines_, {})) {
      text += (text.empty() ? "" : "\n") + line;
    }
    return text;
  }

 private:
  Lines lines_;
};

class PausableWorker : public Worker {
 public:
  void runFor(const void*, std::function<void()> job, std::function<void()> done) override {
    jobs_.emplace_back(std::move(job), std::move(done));
  }
  void work() {
    while (!isPaused && !jobs_.empty()) {
      const auto [job, done] = jobs_.front();
      jobs_.pop_front();
      job();
      done();
    }
  }

  bool isPaused = false;

 private:
  std::deque<std::pair<std::function<void()>, std::function<void()>>> jobs_;
};

class Scratch {
 public:
  Scratch() {
    std::string pattern = std::filesystem::temp_directory_path() / "descant-test-XXXXXX";
    root = mkdtemp(pattern.data());
    folders = {root / "state", root / "factory"};
  }
  ~Scratch() { std::filesystem::remove_all(root); }

  void write(const std::string& path, std::string_view text) const {
    std::filesystem::create_directories((root / path).parent_path());
    std::ofstream(root / path, std::ios::binary) << text;
  }
  void writePreset(const std::string& name, const std::string& body) const {
    write("state/presets/" + name + ".toml", "format = 1\n" + body);
  }
  std::string read(const std::string& path) const { return readFile(root / path, 1 << 24); }

  Rendering render(const std::string& score, RenderSetup setup = {}) const {
    setup.stateFolder = folders.state;
    setup.factoryFolder = folders.factory;
    return test::render(score, setup);
  }

  std::filesystem::path root;
  Folders folders;
};

class Rig {
 public:
  explicit Rig(const Folders& folders)
      : controller({folders, [this](const std::string& line) { log += line + "\n"; }}, worker) {
    controller.setLookahead(kLookahead);
    controller.attach(&engine);
  }

  // One bundle.
  void post(const Lines& lines, Frame at = kAtOnce, const std::shared_ptr<Client>& from = {}) {
    std::vector<OscMessage> bundle;
    for (const std::string& line : lines) bundle.push_back(parseMessage(line));
    controller.receive(std::move(bundle), at, from ? from : client);
    worker.work();
    controller.poll();
  }

  // Gives the replies that have come by then.
  std::string say(const std::string& line, Frame at = kAtOnce) {
    post({line}, at);
    return client->take();
  }

  void playUntil(Frame frame) {
    float right[64];
    while (static_cast<Frame>(left.size()) < frame) {
      controller.poll();
      left.resize(left.size() + 64);
      engine.render(&left[left.size() - 64], right, 64);
    }
    controller.poll();
  }
  void play(double seconds) { playUntil(static_cast<Frame>(left.size() + seconds * kRate)); }

  // Of what is played from now on.
  measure::Signal listen(double seconds) {
    const std::size_t start = left.size();
    play(seconds);
    return std::span(left).subspan(start);
  }

  std::size_t voices() const { return engine.status().voices; }

  PausableWorker worker;
  EngineHandle engine{{kRate, 64, availableSimdPaths().front()}};
  std::string log;
  Controller controller;
  std::shared_ptr<Inbox> client = std::make_shared<Inbox>();
  std::vector<float> left;
};

class ControlTest : public testing::Test, public Scratch, public Rig {
 protected:
  ControlTest() : Rig(Scratch::folders) {}
};

// From 0.1 s to 0.4 s.
inline measure::Signal steady(const std::vector<float>& channel) {
  return measure::between(channel, 0.1, 0.4, kRate);
}

inline double pitchOf(const Rendering& out) { return measure::frequency(steady(out.left), kRate); }

inline std::size_t onsetOf(measure::Signal signal) {
  return std::ranges::find_if(signal, [](float sample) { return sample != 0; }) - signal.begin();
}

}  // namespace descant::test
