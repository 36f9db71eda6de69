// The engine's speed at 48 kHz and period 64. `voices_per_core` is how many voices would fill one
// core in real time.
#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <sstream>

#include "control/controller.h"
#include "engine/engine_handle.h"
#include "engine/threads/plain_threads.h"
#include "protocol/bad_input.h"
#include "protocol/osc/address.h"
#include "protocol/osc/arguments.h"
#include "protocol/score/score.h"

namespace descant {
namespace {

constexpr std::size_t kPeriod = 64;
constexpr double kPeriodSeconds = kPeriod / 48000.0;
const Folders kFolders{"/dev/null/state", DESCANT_SOURCE_DIR "/config"};

const std::string kSlowEnvelopes =
    "/env/[1-4]/attack 0.01; /env/[1-4]/decay 60; /env/[1-4]/sustain 0.6;";
const std::string kFm =
    kSlowEnvelopes +
    "/op/a/ratio 3; /op/b/ratio 2; /op/[abc]/index 1.5;"
    "/dock/attach op/a/index env/2 1 scale; /dock/attach op/b/index env/3 1 scale;"
    "/dock/attach op/c/index env/4 1 scale;";
const std::string kSub =
    kSlowEnvelopes +
    "/op/d/wave saw; /filter/1/type lowpass; /filter/1/cutoff 300; /filter/1/q 2;"
    "/dock/attach filter/1/cutoff env/2 0.4;";

SimdPath chosenPath() {
  const char* name = std::getenv("DESCANT_SIMD");
  return chooseSimdPath(name != nullptr ? name : "auto");
}

class StrictClient : public Client {
 public:
  void send(const OscMessage& reply) override { throw BadInput("{}", describe(reply)); }
  std::string name() const override { return "benchmark"; }
};

class Synth {
 public:
  explicit Synth(std::size_t voices, std::size_t threads = 1)
      : engine_({.voices = voices, .simd = chosenPath(), .threads = threads}) {
    controller_.attach(&engine_);
  }
  ~Synth() { controller_.attach(nullptr); }

  // Messages are separated by semicolons.
  void send(const std::string& messages, std::size_t part = 0) {
    std::istringstream in(messages);
    for (std::string line; std::getline(in >> std::ws, line, ';');) {
      const std::string prefix = line.starts_with("/bus/") ? "" : partPrefix(part);
      const Score score(fmt::format("0 {}{}", prefix, line), "benchmark");
      controller_.receive({score.message(0)}, kAtOnce, client_);
    }
    controller_.poll();
  }

  void strike(std::size_t count, std::size_t part = 0) {
    for (std::size_t n = 0; n < count; ++n, ++struck_) {
      send(fmt::format("/note/on {} 100 voice/pan 0.{}", 36 + struck_ % 60, struck_ % 10), part);
    }
  }

  // In seconds.
  double timeCallback() {
    const auto start = std::chrono::steady_clock::now();
    engine_.render(left_.data(), right_.data(), kPeriod);
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

  std::size_t voices() const { return engine_.status().voices; }

 private:
  EngineHandle engine_;
  PlainThreads threads_{engine_.threads()};
  InlineWorker worker_;
  Controller controller_{{.folders = kFolders, .warn = [](const auto&) {}, .isOffline = true},
                         worker_};
  std::shared_ptr<Client> client_ = std::make_shared<StrictClient>();
  std::array<float, kPeriod> left_{}, right_{};
  std::size_t struck_ = 0;
};

double percentile(std::vector<double> times, double share) {
  std::ranges::sort(times);
  return times[static_cast<std::size_t>(share * static_cast<double>(times.size() - 1))];
}

// From the median callback, which other work on the machine disturbs least.
double voicesPerCore(const Synth& synth, const std::vector<double>& times) {
  return static_cast<double>(synth.voices()) * kPeriodSeconds / percentile(times, 0.5);
}

void held(benchmark::State& state, const std::string& patch, std::size_t voices,
          std::size_t parts) {
  Synth synth(voices);
  for (std::size_t part = 0; part < parts; ++part) {
    synth.send(patch, part);
    synth.strike(voices / parts, part);
  }
  std::vector<double> times;
  while (state.KeepRunning()) times.push_back(synth.timeCallback());
  state.counters["voices_per_core"] = voicesPerCore(synth, times);
}

// If `isEventful`, in every 50th callback 64 notes start and steal, a preset loads, and the routing
// changes.
std::vector<double> timeCallbacks(const std::string& patch, bool isEventful) {
  Synth synth(256);
  synth.send(patch);
  synth.strike(256);
  std::vector<double> times(20000);
  for (std::size_t n = 0; n < times.size(); ++n) {
    if (isEventful && n % 50 == 0) {
      synth.strike(64);
      synth.send("/preset/load epiano", 1);
      synth.send(n % 100 == 0 ? "/dock/attach voice/pan lfo/1 0.1"
                              : "/dock/detach voice/pan lfo/1");
    }
    times[n] = synth.timeCallback();
  }
  return times;
}

// A machine's interrupts may land in more than one callback in a thousand, as `raw_ratio` without
// events shows. The engine does the same work in every run, so a callback's fastest run is its own.
void worstCallback(benchmark::State& state, const std::string& patch, bool isEventful) {
  const auto ratio = [](const auto& times) {
    return percentile(times, 0.999) / percentile(times, 0.5);
  };
  std::vector<double> own = timeCallbacks(patch, isEventful);
  state.counters["raw_ratio"] = ratio(own);
  while (state.KeepRunning()) {
    std::ranges::transform(own, timeCallbacks(patch, isEventful), own.begin(), std::ranges::min);
  }
  state.counters["median_us"] = percentile(own, 0.5) * 1e6;
  state.counters["p99.9_us"] = percentile(own, 0.999) * 1e6;
  state.counters["ratio"] = ratio(own);
}

// 32 notes of each factory preset, with its effects, for their first 40 ms.
void heaviestPreset(benchmark::State& state) {
  std::vector<std::pair<double, std::string>> speeds;
  while (state.KeepRunning()) {
    for (const std::string& name : kFolders.list(kPresetFiles)) {
      Synth synth(64);
      synth.send("/preset/load " + name + "; /voice/mode poly");
      synth.strike(32);
      std::vector<double> times(30);
      for (double& time : times) time = synth.timeCallback();
      if (synth.voices() >= 24) speeds.emplace_back(voicesPerCore(synth, times), name);
    }
  }
  std::ranges::sort(speeds);
  state.SetLabel(speeds.front().second);
  state.counters["voices_per_core"] = speeds.front().first;
  state.counters["median_preset"] = speeds[speeds.size() / 2].first;
}

// A live engine with its pools, a preset with its waves, and the first period of a note.
void startUp(benchmark::State& state) {
  while (state.KeepRunning()) {
    Synth synth(256);
    synth.send("/preset/load strings; /note/on 60");
    synth.timeCallback();
  }
}

// What `changed` adds to the time of a band: 16 parts with three held notes each. The two engines
// take turns, so that the machine's moods meet both alike.
void mixerCost(benchmark::State& state, const std::string& plain, const std::string& changed) {
  Synth before(256), after(256);
  const std::array presets{"organ", "strings", "flute", "brass"};
  for (std::size_t part = 0; part < kParts; ++part) {
    for (Synth* synth : {&before, &after}) {
      synth->send(fmt::format("/preset/load {};", presets[part % presets.size()]), part);
      synth->send(synth == &before ? plain : changed, part);
      synth->strike(3, part);
    }
  }
  std::vector<double> timesBefore, timesAfter;
  while (state.KeepRunning()) {
    for (int n = 0; n < 50; ++n) timesBefore.push_back(before.timeCallback());
    for (int n = 0; n < 50; ++n) timesAfter.push_back(after.timeCallback());
  }
  state.counters["median_us"] = percentile(timesBefore, 0.5) * 1e6;
  state.counters["added_percent"] =
      100 * (percentile(timesAfter, 0.5) / percentile(timesBefore, 0.5) - 1);
}

// How many times faster two threads render 16 parts of 16 held notes than one. They take turns.
void twoThreads(benchmark::State& state, const std::vector<std::string>& patches) {
  Synth one(256), two(256, 2);
  for (std::size_t part = 0; part < kParts; ++part) {
    for (Synth* synth : {&one, &two}) {
      synth->send(patches[part % patches.size()], part);
      synth->strike(16, part);
    }
  }
  std::vector<double> timesOfOne, timesOfTwo;
  while (state.KeepRunning()) {
    for (int n = 0; n < 50; ++n) timesOfOne.push_back(one.timeCallback());
    for (int n = 0; n < 50; ++n) timesOfTwo.push_back(two.timeCallback());
  }
  state.counters["median_us"] = percentile(timesOfOne, 0.5) * 1e6;
  state.counters["ratio"] = percentile(timesOfOne, 0.5) / percentile(timesOfTwo, 0.5);
}

// The share of a core that one effect takes.
void effectCost(benchmark::State& state, const std::string& type) {
  Synth dry(8), wet(8);
  wet.send("/fx/1/type " + type);
  dry.strike(1), wet.strike(1);
  std::vector<double> added;
  while (state.KeepRunning()) added.push_back(wet.timeCallback() - dry.timeCallback());
  state.counters["percent_of_a_core"] = 100 * percentile(added, 0.5) / kPeriodSeconds;
}

void addHeld(const std::string& name, const std::string& patch, std::size_t voices = 256,
             std::size_t parts = 1) {
  const auto periods =
      static_cast<benchmark::IterationCount>(1'000'000 / std::max<std::size_t>(voices, 256));
  benchmark::RegisterBenchmark(name.c_str(), held, patch, voices, parts)->Iterations(periods);
}

void addBenchmarks() {
  addHeld("patch/fm", kFm);
  addHeld("patch/sub", kSub);
  addHeld("patch/spread", kFm, 64, 16);
  for (const std::size_t voices : {64, 256, 1024, 4096}) {
    addHeld(fmt::format("voices/{}", voices), kFm, voices);
  }
  for (const char* wave : {"sine", "saw", "pulse", "slope", "exact_saw", "noise"}) {
    addHeld(fmt::format("wave/{}", wave), fmt::format("/op/d/wave {}", wave));
  }
  addHeld("wave/pink_noise", "/op/d/wave noise; /noise/color pink");
  addHeld("wave/sequence", "/op/d/wave sequence; /op/d/sequence/steps saw 20 square 20");
  addHeld("wave/feedback", "/op/d/feedback 0.3");
  addHeld("wave/shape", "/op/d/shape 1");
  addHeld("wave/stack_of_5_saws", "/op/d/wave saw; /op/d/unison/voices 5");
  addHeld("wave/phase_unison_of_7", "/op/d/unison/mode phase; /op/d/unison/voices 7");
  addHeld("wave/supersaw", "/op/d/wave saw; /op/d/unison/mode supersaw");
  addHeld("wave/supersaw_in_stereo",
          "/op/d/wave saw; /op/d/unison/mode supersaw; /op/d/unison/spread 1");
  addHeld("wave/moving_table",
          "/op/d/wave vowels; /op/d/position 0.5; /dock/attach op/d/position lfo/1 0.5");
  addHeld("wave/hard_sync", "/op/d/wave saw; /op/d/hard_sync 2.5");
  addHeld("filter/driven_svf", kSub + "/filter/1/drive 0.5");
  addHeld("filter/ladder", kSub + "/filter/1/model ladder");
  addHeld("filter/driven_ladder", kSub + "/filter/1/model ladder; /filter/1/drive 0.5");
  addHeld("filter/comb", kSub + "/filter/1/type comb");
  addHeld("filter/vowel", kSub + "/filter/1/type vowel");
  for (const std::string& type : parameters()[param::fx<"type">(0)].choiceNames) {
    if (type != "off")
      benchmark::RegisterBenchmark(("effect/" + type).c_str(), effectCost, type)->Iterations(4000);
  }
  addHeld("patch/fm_oversampled_4", kFm + "/voice/oversample 4");
  benchmark::RegisterBenchmark("worst_callback/fm", worstCallback, kFm, true)->Iterations(2);
  benchmark::RegisterBenchmark("worst_callback/no_events", worstCallback, kFm, false)
      ->Iterations(2);
  benchmark::RegisterBenchmark("worst_callback/epiano", worstCallback, "/preset/load epiano", true)
      ->Iterations(2);
  const std::string noBuses = "/bus/*/fx/*/type off;";
  benchmark::RegisterBenchmark("mixer/idle_buses", mixerCost, noBuses, "")->Iterations(200);
  benchmark::RegisterBenchmark("mixer/strips", mixerCost, noBuses,
                               noBuses + "/mixer/level 0.7; /mixer/pan 0.3; /mixer/send/[12] 0.2")
      ->Iterations(200);
  benchmark::RegisterBenchmark("mixer/shared_reverb", mixerCost, "",
                               "/mixer/inserts 0; /mixer/send/1 0.2")
      ->Iterations(200);
  const std::vector<std::string> band{"/preset/load organ", "/preset/load strings",
                                      "/preset/load flute", "/preset/load brass"};
  benchmark::RegisterBenchmark("threads/presets", twoThreads, band)->Iterations(60);
  benchmark::RegisterBenchmark("threads/fm", twoThreads, std::vector{kFm})->Iterations(60);
  benchmark::RegisterBenchmark("start_to_first_note", startUp)->Iterations(5);
  benchmark::RegisterBenchmark("heaviest_preset", heaviestPreset)->Iterations(1);
}

}  // namespace
}  // namespace descant

int main(int count, char** arguments) {
  benchmark::Initialize(&count, arguments);
  descant::addBenchmarks();
  benchmark::RunSpecifiedBenchmarks();
}
