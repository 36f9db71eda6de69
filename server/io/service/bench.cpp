#include "io/service/bench.h"

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "control/clocks/frame_clock.h"
#include "control/controller.h"
#include "engine/engine_handle.h"
#include "engine/threads/plain_threads.h"

namespace descant {
namespace {

constexpr auto kBenchSounds = std::to_array<const char*>(
    {"organ", "piano", "epiano", "dx_piano", "strings", "analog_pad", "supersaw"});
constexpr std::size_t kBenchParts = 4;
constexpr double kSafeLoad = 0.7;  // what an overloaded daemon sheds voices down to
constexpr double kTrialSeconds = 0.25;
constexpr int kTrials = 4;

// The share of real time that the median period takes, with that many keys held.
double loadOf(const char* sound, std::size_t voices, EngineSettings settings, std::size_t period) {
  settings.voices = voices;
  settings.isLive = false;
  EngineHandle engine(settings);
  const PlainThreads threads(engine.threads());
  InlineWorker worker;
  Controller controller({.folders = {.state = "/dev/null/state"}, .isOffline = true}, worker);
  for (std::size_t part = 0; part < kBenchParts; ++part) controller.loadPreset(part, sound);
  controller.attach(&engine);
  for (std::size_t n = 0; n < voices; ++n) {
    const Stamp stamp{.part = static_cast<std::uint8_t>(n % kBenchParts)};
    if (n < kBenchParts) engine.set(stamp, param::voice<"mode">(), 0);
    engine.play(stamp, {36 + 48 * static_cast<float>(n) / static_cast<float>(voices), 100});
  }
  engine.flushOffline();

  std::vector<float> left(period), right(period);
  std::vector<double> times;
  const double periodSeconds = static_cast<double>(period) / settings.rate;
  while (static_cast<double>(times.size()) * periodSeconds < kTrialSeconds) {
    const double start = steadySeconds();
    engine.render(left.data(), right.data(), period);
    times.push_back(steadySeconds() - start);
  }
  controller.attach(nullptr);
  std::ranges::sort(times);
  return times[times.size() / 2] / periodSeconds;
}

// Each trial aims at the safe load, from what the one before it took.
std::string voicesHeld(const char* sound, const EngineSettings& settings, std::size_t period) {
  double voices = 32;
  for (int trial = 0; trial < kTrials; ++trial) {
    const auto tried = static_cast<std::size_t>(std::clamp<double>(voices, 1, kMaxVoices));
    voices = static_cast<double>(tried) * kSafeLoad / loadOf(sound, tried, settings, period);
    if (tried == kMaxVoices && voices >= kMaxVoices) break;
  }
  return voices >= kMaxVoices ? fmt::format("over {}", kMaxVoices) : fmt::format("{:.0f}", voices);
}

}  // namespace

void runBench(const EngineSettings& settings, std::size_t period) {
  fmt::print("Voices over {} parts, each with its effects, in {:.0f}% of the time.\n", kBenchParts,
             100 * kSafeLoad);
  fmt::print("{} Hz, period {}, {}. Other programs that are busy lower the numbers.\n\n",
             settings.rate, period, simdPathName(settings.simd));
  const bool hasMore = settings.threads > 1;
  fmt::print("{:12}{:>11}{:>11}\n", "sound", "1 thread",
             hasMore ? fmt::format("{} threads", settings.threads) : "");
  EngineSettings alone = settings;
  alone.threads = 1;
  for (const char* sound : kBenchSounds) {
    const std::string one = voicesHeld(sound, alone, period);
    fmt::print("{:12}{:>11}{:>11}\n", sound, one,
               hasMore ? voicesHeld(sound, settings, period) : "");
    std::fflush(stdout);
  }
}

}  // namespace descant
