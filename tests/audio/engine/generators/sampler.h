// Plays samples that a test makes, straight on an engine.
#pragma once

#include "audio/bare_voice.h"
#include "engine/engine_handle.h"
#include "engine/patch/patch.h"
#include "protocol/parameters/parameters.h"

namespace descant::test {

// From the time in seconds and the channel.
using Recording = std::function<double(double, std::size_t)>;

inline std::unique_ptr<Sample> recordSample(const SampleFormat& format, const Recording& sound) {
  std::vector<float> audio(format.frames * format.channels);
  for (std::size_t n = 0; n < audio.size(); ++n) {
    const std::size_t frame = n / format.channels;
    audio[n] =
        static_cast<float>(sound(static_cast<double>(frame) / format.rate, n % format.channels));
  }
  return std::make_unique<Sample>(format, audio);
}

inline SamplePointer loadedSample(const SampleFormat& format, const Recording& sound) {
  auto slot = std::make_shared<SampleSlot>();
  slot->fill(recordSample(format, sound));
  return slot;
}

inline Recording sineOf(double hertz) {
  return [=](double time, std::size_t) { return std::sin(measure::kTwoPi * hertz * time); };
}

// A file of one second whose value is its time, so that the output tells the position.
inline SamplePointer clockSample() {
  static const SamplePointer clock =
      loadedSample({.frames = 48000}, [](double time, std::size_t) { return time; });
  return clock;
}

class Sampler {
 public:
  using Values = std::vector<std::pair<const char*, float>>;

  // The voice is a plain gate, hard left.
  explicit Sampler(const SamplePointer& sample, const Values& values = {},
                   const EngineSettings& settings = {.voices = 64,
                                                     .simd = availableSimdPaths().front(),
                                                     .isLive = false})
      : engine(settings) {
    take.rate = settings.rate;
    sound.generator = SampleSound{sample};
    const Values bare{{"gain", 1},         {"voice/pan", -1},  {"pan_law", 0},
                      {"env/1/attack", 0}, {"env/1/decay", 0}, {"env/1/release", 0}};
    for (const Values* list : {&bare, &values}) {
      for (const auto& [name, value] : *list) sound.values[findParameter(name)->id] = value;
    }
    engine.load({}, std::make_shared<Patch>(sound));
    engine.set({}, param::server<"master/dc_block">(), 0);
    engine.set({}, param::server<"master/limiter">(), 0);
  }

  Stamp at(double seconds) const { return {std::llround(seconds * take.rate)}; }

  Sampler& play(float note = 60, float seconds = kUntilReleased, double start = 0) {
    engine.play(at(start), {note, 127, seconds});
    return *this;
  }
  Sampler& set(double time, const char* name, float value, float glide = 0) {
    engine.set(at(time), findParameter(name)->id, value, glide);
    return *this;
  }

  // Goes on for that long, and returns all so far.
  const Take& run(double seconds) {
    const std::size_t first = take.left.size();
    const auto frames = static_cast<std::size_t>(std::llround(seconds * take.rate));
    take.left.resize(first + frames);
    take.right.resize(first + frames);
    engine.flushOffline();
    engine.render(&take.left[first], &take.right[first], frames);
    engine.collect();
    return take;
  }

  std::size_t voices() const { return engine.status().voices; }

  EngineHandle engine;
  Sound sound;
  Take take;
};

}  // namespace descant::test
