// The engine renders dense traffic while every allocation, lock and system call that it makes is
// caught. A sanitizer checks the same traffic in its own way. tests/live/test_realtime.py puts the
// daemon's whole JACK callback under the same traps.
#include <fmt/core.h>
#include <gtest/gtest.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>
#include <random>
#include <thread>

#include "audio/realtime/traps.h"
#include "control/controller.h"
#include "engine/engine_handle.h"
#include "engine/threads/render_threads.h"
#include "protocol/parameters/parameters.h"
#include "protocol/score/score.h"
#include "support/sample_files.h"

namespace descant::test {
namespace {

class DeafClient : public Client {
 public:
  void send(const OscMessage&) override {}
  std::string name() const override { return "test"; }
};

// A line of a score, without its time.
std::string randomMessage(std::mt19937& random) {
  const auto below = [&](std::size_t limit) { return random() % limit; };
  const auto oneOf = [&](std::initializer_list<const char*> all) {
    return all.begin()[below(all.size())];
  };
  const std::string part = fmt::format("/part/{}", 1 + below(3));
  const std::string& parameter = parameters()[below(kSoundParams)].address;
  const std::string& common = parameters()[below(param::kEnvelope.first)].address;
  const char* preset = oneOf({"init", "epiano", "pad", "bass", "drums", "bd", "lead"});
  switch (below(22)) {
    case 19:
      return part + oneOf({"/arp/mode up_down", "/arp/mode chord", "/arp/mode off",
                           "/arp/rate 0.04", "/dock/values", "/midi/map macro/1 20", "/undo"});
    case 20:
      return oneOf({"/transport/start", "/transport/stop", "/transport/beat",
                    "/link/follow 3 150 1", "/midi 248", "/midi 250", "/midi_out/clock 1",
                    "/midi_out/controllers 1"});
    case 21:
      if (below(20) == 0) return oneOf({"/song/start 4 0 1", "/song/end"});
      return oneOf({"/midi 240 127 0 8 2 0 1 60 61 0 0 247", "/midi 240 67 16 76 0 0 6 66 247",
                    "/midi 240 127 0 4 1 0 99 247", "/midi 176 101 0 100 6 6 0"});
    case 16:
      return fmt::format("/dirt/play orbit {} s {} speed {} sustain 0.05 cut {} {} {} {} c1",
                         below(3), oneOf({"tone", "tone", "pad", "own"}), oneOf({"1", "-3", "0.4"}),
                         below(3), oneOf({"psrate", "squiz", "phaserrate", "accelerate", "loop"}),
                         below(3), oneOf({"delay", "room", "leslie", "cutoff", "shape", "pan"}));
    case 17:
      return fmt::format("/c_set 1 0.{}", below(10));
    case 18:
      return part + oneOf({"/generator sample", "/generator operators", "/preset/load dx_piano",
                           "/sample/name tone", "/note/play 70 90 0.05 sample/name tone"});
    case 0:
      return fmt::format("{}/note/play {} 90 0.05 {} 0.5", part, 30 + below(70), common);
    case 1:
      return fmt::format("{}/note/play {} 90 0.02 preset {}", part, 30 + below(70), preset);
    case 2:
      return fmt::format("/midi {} {} {}", 0x80 + 16 * below(7) + below(3), below(128), below(128));
    case 3:
      return fmt::format("{}/dock/attach {} {} 0.7", part, below(2) == 0 ? parameter : common,
                         modSourceNames()[below(source::kWheel + 1)]);
    case 4:
      return fmt::format(
          "{}/op/{}/wave {}", part, "abcd"[below(4)],
          oneOf({"saw", "pulse", "slope", "noise", "sequence", "exact_saw", "vowels"}));
    case 5:
      if (below(2) == 0) return fmt::format("{}/filter/{}/type {}", part, 1 + below(2), below(11));
      return fmt::format("{}/fx/{}/type {}", part, 1 + below(2), below(15));
    case 6:
      return part + oneOf({"/op/*/sequence/steps saw 3 noise 1 pulse 2", "/lfo/*/steps 1 0 -1",
                           "/lfo/1/wave steps", "/lfo/2/wave saw_8", "/tuning/load", "/notes_off"});
    case 7:
      return below(8) > 0 ? fmt::format("{}/bend 0.3", part)
                          : oneOf({"/panic", "/part/1/preset/load init", "/part/2/preset/load pad",
                                   "/part/3/preset/load drums"});
    case 8:
    case 9:
      return fmt::format("/norm{}/{} {}", part, parameter, static_cast<double>(below(5)) / 4);
    case 10:
    case 11:
      return fmt::format("/norm{}/{} {} 0.01", part, common, static_cast<double>(below(5)) / 4);
    default:
      return fmt::format("{}/note/on {} {}", part, 30 + below(70), below(128));
  }
}

// Returns the most voices that sounded at once.
std::size_t playDenseTraffic(const std::filesystem::path& state) {
  EngineHandle engine(
      {.voices = 40, .simd = availableSimdPaths().front(), .outputs = 2, .threads = 3});
  engine.meters().turn(true);
  InlineWorker worker;
  Controller controller({{state, DESCANT_SOURCE_DIR "/config"}, [](const auto&) {}}, worker);
  controller.attach(&engine);
  controller.setLookahead(512);

  std::atomic<Frame> until = 0;
  std::atomic<bool> isOver = false;
  // The vDSO reads the clock, but asks the kernel on a machine with a poor clock source.
  constexpr AllowedCall kClock{SYS_clock_gettime, CLOCK_MONOTONIC};
  const auto serve = [&](std::size_t thread) {
    becomeAudioThread({kClock});
    engine.threads().serve(thread);
  };
  const std::jthread second(serve, 1), third(serve, 2);
  std::thread audio([&] {
    std::array<float, 64> left{}, right{}, other{};
    std::mt19937 random(2);
    const auto byte = [&](unsigned limit) { return static_cast<std::uint8_t>(random() % limit); };
    becomeAudioThread({kClock});
    while (kHasTraps || !isOver.load(std::memory_order_relaxed)) {
      if (engine.position() >= until.load(std::memory_order_relaxed)) continue;
      const auto status = static_cast<std::uint8_t>(0x80 + 16 * byte(4) + 3);
      engine.receiveMidi(byte(64), {status, byte(128), byte(128)}, 64);
      engine.render(std::array{left.data(), right.data(), other.data(), other.data()}, 64);
      constexpr std::array<std::uint8_t, 7> kDx7Edit{0xF0, 0x43, 0x10, 1, 7, 5, 0xF7};
      if (byte(20) == 0) engine.receiveSysex(0, kDx7Edit, 64);
      constexpr std::array<std::uint8_t, 9> kKeyShift{0xF0, 0x43, 0x10, 0x4C, 8, 3, 8, 66, 0xF7};
      if (byte(50) == 0) engine.receiveSysex(0, kKeyShift, 64);
      if (byte(12) == 0) engine.receiveMidi(0, {kMidiClock}, 64);
      engine.shed(byte(100) == 0 ? 1 : 0);
    }
  });

  std::mt19937 random(1);
  const auto client = std::make_shared<DeafClient>();
  std::size_t mostVoices = 0;
  for (Frame frame = 0; frame < 100'000; frame += 256) {
    until.store(frame + 512, std::memory_order_relaxed);
    for (int n = 0; n < 20; ++n) {
      const Frame at = n % 2 == 0 ? kAtOnce : frame + static_cast<Frame>(random() % 2000);
      controller.receive({Score("0 " + randomMessage(random), "traffic").message(0)}, at, client);
      controller.poll();
    }
    const Parameter& ofMixer = parameters()[kSoundParams + random() % (kAllParams - kSoundParams)];
    const float position = static_cast<float>(random() % 5) / 4;
    controller.receive({{"/norm" + fullAddress(random() % 4, ofMixer), {position}}}, kAtOnce,
                       client);
    if (frame % 25'600 == 0)
      controller.receive({{"/setup/load", {std::string("split")}}}, kAtOnce, client);
    engine.meters().take();
    mostVoices = std::max(mostVoices, engine.status().voices);
    while (engine.now() < frame) usleep(200);
  }
  if (kHasTraps) _exit(mostVoices == 40 ? 0 : 4);  // the audio thread has no way to end
  isOver = true;
  audio.join();
  engine.threads().stop();
  controller.attach(nullptr);
  return mostVoices;
}

TEST(AudioThread, NeverAllocatesFreesLocksOrCallsTheSystem) {
  const SampleState state("tone", sineWav(440, 0.1));
  if (!kHasTraps) {
    EXPECT_EQ(playDenseTraffic(state.path), 40U);
  } else {
    EXPECT_EXIT(playDenseTraffic(state.path), testing::ExitedWithCode(0), "");
  }
}

}  // namespace
}  // namespace descant::test
