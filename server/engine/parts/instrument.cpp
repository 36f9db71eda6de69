#include "engine/parts/instrument.h"

#include <algorithm>

#include "dsp/ramp.h"
#include "engine/patch/parameter_traits.h"

namespace descant {
namespace {

constexpr std::size_t kBatchesKeptForNotePatches = 16;
constexpr float kMostRetiredFeedback = 0.9F;

// Whether a change to it would be a jump in the waveform of a sounding voice.
bool needsCrossfade(ParamId id) {
  if (kTraits[id].isContinuous) return false;
  if (id == param::voice<"mode">() || id == param::voice<"one_shot">()) return false;
  return id < param::kEnvelope.first || (id >= param::kPart.first && id < param::kPart.end());
}

EffectSettings effectSettings(const VoiceBatch& batch, std::size_t slot, float tempo) {
  const float beats = batch.sharedValue(param::fx<"sync">(slot));
  const ParamId time = param::fx<"time">(slot);
  return {
      .mix = batch.sharedValue(param::fx<"mix">(slot)),
      .time = beats > 0 ? std::min(beats * 60 / tempo, kTraits[time].max) : batch.sharedValue(time),
      .feedback = batch.sharedValue(param::fx<"feedback">(slot)),
      .damping = batch.sharedValue(param::fx<"damping">(slot)),
      .pingpong = batch.sharedValue(param::fx<"pingpong">(slot)),
      .rate = batch.sharedValue(param::fx<"rate">(slot)),
      .depth = batch.sharedValue(param::fx<"depth">(slot)),
  };
}

}  // namespace

Instrument::Instrument(Resources& resources, Pool<VoiceBatch>& spareBatches)
    : resources_(resources),
      spareBatches_(spareBatches),
      effects_{EffectSlot(resources.timing.rate), EffectSlot(resources.timing.rate)},
      mainBatch_(resources) {
  others_.reserve(kSpareBatches);
}

void Instrument::open(const LoadPatch& sound, const ControllerState& controllers) {
  controllers_ = &controllers;
  isRetired_ = fadesOut_ = losesEffects_ = false;
  mainBatch_.open(*sound.patch, controllers);
  for (std::size_t n = 0; n < kEffectSlots; ++n) effects_[n].replace(sound.effects[n], true);
}

void Instrument::close() {
  mainBatch_.close();
  while (!others_.empty()) drop(*others_.back());
  clearEffects();
  downsampler_.reset();
  isAwake_ = false;
}

VoiceBatch* Instrument::findBatch(const Patch& patch) const {
  for (VoiceBatch* batch : others_) {
    if (&batch->patch() == &patch && !batch->isCrossfadeCopy()) return batch;
  }
  return nullptr;
}

VoiceBatch& Instrument::batchOf(const Patch& patch, Frame now) {
  if (VoiceBatch* batch = findBatch(patch)) return *batch;
  VoiceBatch& batch = *others_.emplace_back(spareBatches_.take());
  batch.open(patch, *controllers_);
  batch.wake(now);
  return batch;
}

void Instrument::drop(VoiceBatch& batch) {
  batch.close();
  spareBatches_.give(&batch);
  std::erase(others_, &batch);
}

void Instrument::set(const SetParameter& change, Frame now) {
  if (!kTraits[change.id].isContinuous && mainBatch_.parameters().value(change.id) == change.value)
    return;
  for (std::size_t n = 0; n < kEffectSlots; ++n) {
    if (change.id == param::fx<"type">(n)) effects_[n].replace(change.effect, !isAwake_);
  }
  if (needsCrossfade(change.id)) startCrossfade(now);
  mainBatch_.set(change.id, change.value, now, resources_.timing.frames(change.seconds));
}

void Instrument::edit(const Patch& patch, Frame now) {
  const Sound& before = mainBatch_.patch().sound;
  if (before.operatorWaves != patch.sound.operatorWaves ||
      before.sequences != patch.sound.sequences) {
    startCrossfade(now);
  }
  mainBatch_.edit(patch, now);
}

void Instrument::startCrossfade(Frame now) {
  const bool hasRoom = spareBatches_.available() > kBatchesKeptForNotePatches &&
                       resources_.lanes + mainBatch_.lanes().size() <= resources_.laneLimit;
  if (hasRoom && mainBatch_.hasBeenHeard()) {
    others_.emplace_back(spareBatches_.take())->openAsCrossfadeCopyOf(mainBatch_, now);
  } else {
    mainBatch_.refresh();
  }
}

void Instrument::fadeOut(Frame now) {
  forEachBatch([&](VoiceBatch& batch) { batch.fadeOutAll(now); });
  if (isAwake_) wetTarget_ = 0;
  fadesOut_ = true;
}

void Instrument::fadeOutEffects() {
  losesEffects_ = true;
  fadesOut_ = isFadingOut();
  wetTarget_ = 0;
  if (!isAwake_) clearEffects();
}

bool Instrument::keepsEffects() const {
  return !losesEffects_ && !std::ranges::all_of(effects_, &EffectSlot::isEmpty);
}

void Instrument::render(Frame now, std::size_t frames, float* left, float* right) {
  if (!isAwake_) {
    isAwake_ = true;
    wet_ = wetTarget_ = 1;
    mainBatch_.wake(now);
    mainBatch_.prime(now);
    gains_ = gainsAt(now);
  }
  renderBatches(now, frames);
  Downsampler::Stereo& sound = downsampler_.finish();
  wet_ == 1 && wetTarget_ == 1 ? runEffects(sound, frames) : runEffectsFading(sound, frames);

  const Gains from = std::exchange(gains_, gainsAt(now + static_cast<Frame>(frames)));
  resources_.kernel.drain(sound.left, left, frames, from[0], gains_[0]);
  resources_.kernel.drain(sound.right, right, frames, from[1], gains_[1]);

  if (hasVoices() || downsampler_.isRinging()) return;
  if (std::ranges::any_of(effects_, &EffectSlot::isRinging)) return;
  restEffects();
  isAwake_ = false;
}

void Instrument::renderBatches(Frame now, std::size_t frames) {
  downsampler_.begin(frames);
  const auto renderBatch = [&](VoiceBatch& batch) {
    const auto oversample = batch.parameters().as<std::size_t>(param::voice<"oversample">());
    Downsampler::Stereo& bus = downsampler_.input(batch.lanes().size() == 0 ? 1 : oversample);
    batch.render(now, frames, bus.left.data(), bus.right.data());
  };
  renderBatch(mainBatch_);
  if (others_.empty()) return;

  Macros macros;
  for (std::size_t n = 0; n < kMacros; ++n) macros[n] = mainBatch_.sharedValue(param::macro(n));
  std::erase_if(others_, [&](VoiceBatch* batch) {
    if (!batch->isCrossfadeCopy()) batch->followPartMacros(macros, now);
    renderBatch(*batch);
    if (batch->lanes().size() > 0) return false;
    batch->close();
    spareBatches_.give(batch);
    return true;
  });
}

void Instrument::runEffects(Downsampler::Stereo& sound, std::size_t frames) {
  for (std::size_t n = 0; n < kEffectSlots; ++n) {
    if (effects_[n].isEmpty()) continue;
    EffectSettings settings = effectSettings(mainBatch_, n, resources_.beat.tempo);
    if (isRetired_ && !hasVoices()) {
      settings.feedback = std::min(settings.feedback, kMostRetiredFeedback);
    }
    effects_[n].process(settings, sound.left.data(), sound.right.data(), frames);
  }
}

// Fades to the dry sound, empties or removes the effects there, and fades back.
void Instrument::runEffectsFading(Downsampler::Stereo& sound, std::size_t frames) {
  const Downsampler::Stereo dry = sound;
  if (wet_ == 0) {
    losesEffects_ ? clearEffects() : restEffects();
    wetTarget_ = 1;
  }
  runEffects(sound, frames);
  const Timing& timing = resources_.timing;
  const float step =
      1 / static_cast<float>(fadesOut_ ? timing.fadeOut + 2 * timing.tick : timing.tailFade);
  for (std::size_t n = 0; n < frames; ++n) {
    wet_ = approach(wet_, wetTarget_, step);
    sound.left[n] = std::lerp(dry.left[n], sound.left[n], wet_);
    sound.right[n] = std::lerp(dry.right[n], sound.right[n], wet_);
  }
}

void Instrument::restEffects() {
  for (EffectSlot& slot : effects_) slot.rest();
}

void Instrument::clearEffects() {
  for (EffectSlot& slot : effects_) slot.clear();
}

Instrument::Gains Instrument::gainsAt(Frame frame) const {
  const float gain = mainBatch_.sharedValue(param::part<"gain">()) * controllers_->volume.at(frame);
  const float pan = std::clamp(
      mainBatch_.sharedValue(param::part<"pan">()) + controllers_->pan.at(frame), -1.F, 1.F);
  return {gain * std::min(1.F, 1 - pan), gain * std::min(1.F, 1 + pan)};
}

}  // namespace descant
