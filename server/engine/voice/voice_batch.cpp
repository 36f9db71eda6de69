#include "engine/voice/voice_batch.h"

#include <utility>

namespace descant {

void VoiceBatch::open(const Patch& patch, const ControllerState& controllers) {
  DESCANT_ASSERT(!patch_);
  patch_ = AudioRef(&patch);
  renderVoices_ = patch.generator.renderer(resources_.simd);
  controllers_ = &controllers;
  parameters_.reset(patch);
  voices_.open(controllers);
  shared_.lane().rows = {};
  partMacros_ = {};
  isCrossfadeCopy_ = isRateRaised_ = false;
  isNewestStale_ = true;
}

void VoiceBatch::close() {
  voices_.close();
  patch_ = {};
}

void VoiceBatch::openAsCrossfadeCopyOf(VoiceBatch& original, Frame now) {
  DESCANT_ASSERT(!patch_);
  patch_ = original.patch_;
  renderVoices_ = original.renderVoices_;
  controllers_ = original.controllers_;
  parameters_ = original.parameters_;
  plan_ = original.plan_;
  shared_.lane() = original.shared_.lane();
  settlesAt_ = original.settlesAt_;
  partMacros_ = original.partMacros_;
  isRateRaised_ = original.isRateRaised_;
  isCrossfadeCopy_ = isNewestStale_ = needsPriming_ = true;
  voices_.openAsCrossfadeCopyOf(original.voices_, now);
  original.restartRamps();
}

void VoiceBatch::restartRamps() {
  for (VoiceGroup* group : voices_.groups()) group->rows.isFresh.fill(1);
  needsPriming_ = true;
}

void VoiceBatch::set(ParamId id, float value, Frame now, Frame glide) {
  DESCANT_ASSERT(id < kSoundParams && std::isfinite(value));
  if (param::kLfo.contains(id) && !kTraits[id].isContinuous)
    shared_.smoothDocks(patch_->routing, now);
  parameters_.set(id, value, now, glide, resources_.timing.smoothing);
}

void VoiceBatch::edit(const Patch& patch, Frame now) {
  DESCANT_ASSERT(&patch.generator == &patch_->generator);
  const Routing& before = patch_->routing;
  const Routing& after = patch.routing;
  parameters_.reroute(before, after, now, resources_.timing.smoothing);
  for (std::size_t envelope = 0; envelope < kEnvelopes; ++envelope) {
    const std::size_t id = source::kFirstEnvelope + envelope;
    if (!before.read[id] && after.read[id]) voices_.catchUp(envelope, now);
  }
  shared_.startLfosUnreadIn(before, now);
  patch_ = AudioRef(&patch);
  isNewestStale_ = needsPriming_ = true;
}

void VoiceBatch::followPartMacros(const Macros& macros, Frame now) {
  if (std::exchange(partMacros_, macros) != macros) controllersChanged(now);
}

bool VoiceBatch::needsHigherRate() const {
  if (voices_.size() == 0 || isCrossfadeCopy_ || oversample() > 1) return false;
  for (std::size_t n = 0; n < kFilters; ++n) {
    if (!parameters_.isAlways(param::filter<"drive">(n), 0) &&
        parameters_.as<FilterType>(param::filter<"type">(n)) != FilterType::Off) {
      return true;
    }
  }
  return patch_->generator.needsOversampling(parameters_);
}

void VoiceBatch::raiseRate() {
  isRateRaised_ = true;
  restartRamps();
}

std::optional<float> VoiceBatch::soundingValue(ParamId id) const {
  if (id >= kVoiceParams) return sharedValue(id);
  const Lane lane = voices_.newest();
  if (!lane) return std::nullopt;
  const bool isShared = param::kLfo.contains(id) &&
                        !patch_->routing.perVoice[source::kFirstLfo + param::kLfo.copyOf(id)];
  return isShared ? sharedValue(id) : lane.group->parameters[id].value[lane.index];
}

void VoiceBatch::wake(Frame now) {
  shared_.wake(now);
  needsPriming_ = true;
}

void VoiceBatch::prime(Frame now, Scratch& scratch) {
  isNewestStale_ |= voices_.takeNewestChanged();
  if (std::exchange(isNewestStale_, false) && !patch_->routing.fromNewestVoice.empty()) {
    shared_.followVoice(voices_.newest(), patch_->routing, now);
  }
  needsPriming_ |= voices_.takeStarted();
  if (!needsPriming_ && !parameters_.hasSteps()) return;
  runPass({now, 0}, ownSum_, {}, scratch);
  parameters_.endPriming();
  needsPriming_ = false;
}

void VoiceBatch::render(Span span, StereoSum& sum, const EventSends& sends, Scratch& scratch) {
  DESCANT_ASSERT(span.frames > 0 && span.frames <= kLongestTick);
  prime(span.start, scratch);
  runPass(span, sum, sends, scratch);
  parameters_.endPass(span.end());
  shared_.lane().rows.isFresh[0] = 0;
}

void VoiceBatch::finish(Span span) {
  if (hasEndings_ || voices_.areFading(span.start)) {
    hasEndings_ = false;
    voices_.removeFinished(span.end());
  }
  if (isRateRaised_ && voices_.size() == 0) isRateRaised_ = false;
}

void VoiceBatch::runPass(Span span, StereoSum& sum, const EventSends& sends, Scratch& scratch) {
  const Routing& routing = patch_->routing;
  const Frame now = span.start, end = span.end();
  const std::size_t frames = span.frames;
  if (parameters_.beginPass(now, end, routing))
    patch_->generator.plan(patch_->sound, parameters_, plan_);
  const bool isUnsettled =
      frames == 0 || now < settlesAt_ || voices_.areUnsettled(now) || parameters_.isChanging();
  if (isUnsettled) shared_.readControllers(routing, *controllers_, end);
  const EventPass events{resources_.controlBuses, sends};
  const Pass pass{
      .patch = *patch_,
      .parameters = parameters_,
      .plan = plan_,
      .shared = shared_.lane(),
      .groups = voices_.groups(),
      .controllers = *controllers_,
      .now = now,
      .voices = voices_.size(),
      .frames = frames,
      .oversample = oversample(),
      .rate = static_cast<float>(resources_.timing.rate),
      .tempo = resources_.beat.speed,
      .bend = controllers_->bend,
      .tuning = controllers_->tuning,
      .expressionShare = voices_.expressionShare(now, frames),
      .isUnsettled = isUnsettled,
      .isFading = voices_.areFading(now),
      .partMacros = partMacros_,
      .noise =
          resources_.noiseFilter(parameters_.as<NoiseColor>(param::noise<"color">()), oversample()),
      .scratch = scratch,
      .combLines = resources_.combLines,
      .events = voices_.playEvents() ? &events : nullptr,
  };
  const Kernel& kernel = resources_.kernel;
  shared_.readNewestVoice(routing, *controllers_);
  if (isUnsettled || !routing.sharedSteps.moving.empty()) kernel.modulateBeforeVoices(pass);
  hasEndings_ |= kernel.modulateVoices(pass);
  hasEndings_ |= renderVoices_(pass, sum.left.data(), sum.right.data());
  if (routing.partSteps.when(isUnsettled).empty()) return;
  shared_.readNewestVoice(routing, *controllers_);
  kernel.modulateAfterVoices(pass);
}

}  // namespace descant
