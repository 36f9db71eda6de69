#include "engine/mixer/mixer.h"

#include "engine/support/assert.h"

namespace descant {
namespace {

// Passes over what is no number.
float peakOf(const float* samples) {
  float peak = 0;
  for (std::size_t n = 0; n < kLongestTick; ++n) peak = std::max(peak, std::abs(samples[n]));
  return std::min(peak, 1e9F);
}

}  // namespace

Mixer::Mixer(const EngineSettings& settings, Meters& meters)
    : buffers_(settings), meters_(meters), masters_(settings.outputs, Master(settings.rate)) {
  DESCANT_ASSERT(settings.outputs >= 1 && settings.outputs <= kMaxOutputs);
  buses_.reserve(kBuses);
  for (std::size_t n = 0; n < kBuses; ++n) buses_.emplace_back(buffers_, n);
}

void Mixer::set(const SetParameter& change, Frame now, bool isHeard) {
  const ParamId id = change.id;
  if (param::kBus.contains(id)) {
    buses_[param::kBus.copyOf(id)].set(change, now);
  } else if (param::kBusEffect.contains(id)) {
    buses_[param::kBusEffect.copyOf(id) / kEffectSlots].set(change, now);
  } else if (id == param::server<"master/gain">()) {
    const Frame glide = buffers_.timing.frames(change.seconds);
    masterGain_.moveTo(change.value, now,
                       glide > 0 || !isHeard ? glide : buffers_.timing.smoothing);
    if (!isHeard) lastMasterGain_ = masterGainAt(now);
  } else {
    (id == param::server<"master/limiter">() ? limits_ : blocksDc_) = change.value != 0;
  }
}

void Mixer::setMidiVolume(float gain, Frame now, bool isHeard) {
  midiVolume_.moveTo(gain, now, isHeard ? buffers_.timing.smoothing : 0);
  if (!isHeard) lastMasterGain_ = masterGainAt(now);
}

void Mixer::skip(Frame frames) {
  masterGain_.skip(frames);
  for (Bus& bus : buses_) bus.skip(frames);
}

void Mixer::flushBuses() {
  for (Bus& bus : buses_) bus.flush();
}

void Mixer::beginTick() {
  for (StereoTick& output : buffers_.outputs) output.clear();
  buffers_.isMetering = meters_.areOn();
}

void Mixer::finishTick(Frame start, const Beat& beat) {
  for (Bus& bus : buses_) bus.render(start, beat);
  if (buffers_.isMetering) readMeters();
  const Frame tick = buffers_.timing.tick;
  const float from = std::exchange(lastMasterGain_, masterGainAt(start + tick));
  for (std::size_t n = 0; n < masters_.size(); ++n) {
    StereoTick& out = buffers_.outputs[n];
    if (!out.isUsed && masters_[n].isAtRest()) continue;
    out.isUsed = true;
    masters_[n].process(out.left.data(), out.right.data(), static_cast<std::size_t>(tick), from,
                        lastMasterGain_, blocksDc_, limits_);
  }
}

void Mixer::readMeters() {
  for (std::size_t n = 0; n < kMeters; ++n) {
    StereoTick& sound = buffers_.meters[n];
    if (!sound.isUsed) continue;
    meters_.raise(n, 0, peakOf(sound.left.data()));
    meters_.raise(n, 1, peakOf(sound.right.data()));
    sound.clear();
  }
}

}  // namespace descant
