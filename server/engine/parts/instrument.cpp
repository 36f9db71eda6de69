#include "engine/parts/instrument.h"

#include <algorithm>

#include "dsp/ramp.h"
#include "engine/patch/parameter_traits.h"

namespace descant {
namespace {

constexpr std::size_t kBatchesKeptForNotePatches = 16;
constexpr float kMostRetiredFeedback = 0.9F;

// Whether a change to it would be a jump in the waveform of a sounding voice. The parameters of
// generators and filters have ids below those of the envelopes.
bool needsCrossfade(ParamId id) {
  if (kTraits[id].isContinuous) return false;
  if (param::kDx7Operator.contains(id)) {
    return id == param::dx7Op<"on">(param::kDx7Operator.copyOf(id));
  }
  if (param::isOfDx7(id)) return id == param::dx7<"algorithm">();
  if (id == param::voice<"mode">() || id == param::voice<"one_shot">()) return false;
  return id < param::kEnvelope.first || (id >= param::kPart.first && id < param::kPart.end());
}

void moveSum(StereoSum& from, StereoSum& to, std::size_t frames) {
  for (std::size_t n = 0; n < frames; ++n) {
    to.left[n] += std::exchange(from.left[n], 0);
    to.right[n] += std::exchange(from.right[n], 0);
  }
}

}  // namespace

Instrument::Instrument(Resources& resources, Pool<VoiceBatch>& spareBatches)
    : resources_(resources),
      spareBatches_(spareBatches),
      inserts_(resources.timing),
      mainBatch_(resources) {
  others_.reserve(kSpareBatches);
}

void Instrument::open(const LoadPatch& sound, const ControllerState& controllers,
                      bool usesInserts) {
  usesInserts_ = usesInserts;
  controllers_ = &controllers;
  isRetired_ = false;
  mainBatch_.open(*sound.patch, controllers);
  for (std::size_t n = 0; n < kEffectSlots; ++n) {
    inserts_.replace(n, sound.effects[n], true,
                     bypasses(mainBatch_.parameters().value(param::fx<"type">(n))));
  }
}

void Instrument::close() {
  mainBatch_.close();
  while (!others_.empty()) drop(*others_.back());
  inserts_.clear();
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
    if (change.id == param::fx<"type">(n))
      inserts_.replace(n, change.effect, !isAwake_, bypasses(change.value));
  }
  if (needsCrossfade(change.id)) startCrossfade(now);
  mainBatch_.set(change.id, change.value, now, resources_.timing.frames(change.seconds));
}

void Instrument::edit(const Patch& patch, Frame now) {
  // A load with another generator has overtaken it.
  if (&patch.generator != &mainBatch_.patch().generator) return;
  if (mainBatch_.patch().sound.generator != patch.sound.generator) startCrossfade(now);
  mainBatch_.edit(patch, now);
}

void Instrument::useInserts(bool usesInserts) {
  usesInserts_ = usesInserts;
  for (std::size_t n = 0; n < kEffectSlots; ++n) {
    inserts_.bypass(n, bypasses(mainBatch_.parameters().value(param::fx<"type">(n))), !isAwake_);
  }
}

bool Instrument::bypasses(float effectType) const {
  return !usesInserts_ && isReverbOrEcho(static_cast<EffectType>(static_cast<int>(effectType)));
}

void Instrument::startCrossfade(Frame now) {
  const bool hasRoom = spareBatches_.available() > kBatchesKeptForNotePatches &&
                       resources_.lanes + mainBatch_.voices().size() <= resources_.laneLimit;
  if (hasRoom && mainBatch_.voices().haveBeenHeard()) {
    others_.emplace_back(spareBatches_.take())->openAsCrossfadeCopyOf(mainBatch_, now);
  } else {
    mainBatch_.restartRamps();
  }
}

void Instrument::fadeOut(Frame now) {
  forEachBatch([&](VoiceBatch& batch) { batch.voices().fadeOutAll(now); });
  if (isAwake_) inserts_.flush();
}

void Instrument::fadeOutEffects() { isAwake_ ? inserts_.fadeAway() : inserts_.clear(); }

void Instrument::wake(Frame now) {
  if (isAwake_) return;
  isAwake_ = true;
  mainBatch_.wake(now);
  mainBatch_.prime(now, resources_.scratch[0]);
  gains_ = gainsAt(now);
}

void Instrument::beginSpan(Span span) {
  span_ = span;
  const Frame now = span.start;
  if (mainBatch_.needsHigherRate()) {
    startCrossfade(now);
    mainBatch_.raiseRate();
  }
  wake(now);
  downsampler_.begin(span.frames);
  if (others_.empty()) return;

  mainBatch_.prime(now, resources_.scratch[0]);
  Macros macros;
  for (std::size_t n = 0; n < kMacros; ++n) macros[n] = mainBatch_.sharedValue(param::macro(n));
  for (VoiceBatch* batch : others_) {
    if (!batch->isCrossfadeCopy()) batch->followPartMacros(macros, now);
    if (batch->needsHigherRate()) batch->raiseRate();
  }
}

StereoSum& Instrument::inputOf(const VoiceBatch& batch) {
  return downsampler_.input(batch.voices().size() == 0 ? 1 : batch.oversample());
}

void Instrument::renderBatch(VoiceBatch& loneBatch, Scratch& scratch) {
  loneBatch.render(span_, &loneBatch == &mainBatch_ ? inputOf(mainBatch_) : loneBatch.ownSum(), {},
                   scratch);
}

// The batches are added in their own order, whichever was done first.
void Instrument::renderRest(Orbit& orbit, Scratch& scratch) {
  forEachBatch([&](VoiceBatch& batch) {
    if (batch.voices().playEvents()) {
      batch.render(span_, inputOf(batch), {&orbit, gains_}, scratch);
    } else if (&batch != &mainBatch_) {
      moveSum(batch.ownSum(), inputOf(batch), span_.frames * batch.oversample());
    }
  });
  runInserts(downsampler_.finish());
}

void Instrument::finishSpan(ChannelStrip& strip, bool staysAwake) {
  mainBatch_.finish(span_);
  std::erase_if(others_, [&](VoiceBatch* batch) {
    batch->finish(span_);
    if (batch->voices().size() > 0) return false;
    batch->close();
    spareBatches_.give(batch);
    return true;
  });

  StereoSum& sound = downsampler_.output();
  const Gains from = std::exchange(gains_, gainsAt(span_.end()));
  strip.mix({sound.left.data(), sound.right.data(), span_.frames, from, gains_}, span_.start);
  if (hasVoices() || staysAwake || downsampler_.isRinging() || inserts_.isRinging()) return;
  inserts_.rest();
  isAwake_ = false;
}

void Instrument::runInserts(StereoSum& sound) {
  EffectChain::Settings settings;
  for (std::size_t n = 0; n < kEffectSlots; ++n) {
    if (inserts_.isEmpty(n)) continue;
    settings[n] = effectSettings(n, resources_.beat.at(span_.start, resources_.timing.rate),
                                 [&](ParamId id) { return mainBatch_.sharedValue(id); });
    if (isRetired_ && !hasVoices())
      settings[n].feedback = std::min(settings[n].feedback, kMostRetiredFeedback);
  }
  inserts_.process(settings, sound.left.data(), sound.right.data(), span_.frames);
}

Gains Instrument::gainsAt(Frame frame) const {
  const float gain = mainBatch_.sharedValue(param::part<"gain">()) * controllers_->volume.at(frame);
  const float pan = std::clamp(
      mainBatch_.sharedValue(param::part<"pan">()) + controllers_->pan.at(frame), -1.F, 1.F);
  const Gains gains = balanced(gain, pan);
  return {gains[0] * controllers_->sides[0].at(frame), gains[1] * controllers_->sides[1].at(frame)};
}

}  // namespace descant
