#include "engine/voice/voice_batch.h"

#include <algorithm>

#include "engine/modulation/envelope.h"
#include "engine/patch/parameter_traits.h"

namespace descant {

void VoiceBatch::open(const Patch& patch, const ControllerState& controllers) {
  patch_ = AudioRef(&patch);
  controllers_ = &controllers;
  parameters_.reset(patch);
  shared_.rows = {};
  partMacros_ = {};
  isCrossfadeCopy_ = false;
  isNewestStale_ = true;
}

void VoiceBatch::close() {
  for (std::size_t n = 0; n < lanes_.size(); ++n) {
    resources_.voices -= lanes_[n].voice().status != VoiceStatus::Fading;
  }
  lanes_.clear();
  patch_ = {};
}

void VoiceBatch::openAsCrossfadeCopyOf(VoiceBatch& original, Frame now) {
  patch_ = original.patch_;
  controllers_ = original.controllers_;
  parameters_ = original.parameters_;
  operators_ = original.operators_;
  shared_ = original.shared_;
  expressionEnd_ = original.expressionEnd_;
  settlesAt_ = original.settlesAt_;
  partMacros_ = original.partMacros_;
  isCrossfadeCopy_ = isNewestStale_ = needsPriming_ = true;
  lanes_.copy(original.lanes_, parameters_);

  const Frame frames = resources_.timing.crossfade;
  for (std::size_t n = lanes_.size(); n-- > 0;) {
    const Lane copy = lanes_[n], lane = original.lanes_[n];
    copy.voice().status = VoiceStatus::Fading;
    startFade(copy, now, frames, -1);
    if (lane.rows().isFresh[lane.index] != 0) {
      remove(copy);
    } else if (lane.voice().status == VoiceStatus::Fading) {
      original.remove(lane);
    } else {
      lane.rows().fade[lane.index] = 0;
      original.startFade(lane, now, frames, 1);
    }
  }
  original.refresh();
}

void VoiceBatch::refresh() {
  for (VoiceGroup* group : lanes_.groups()) group->rows.isFresh.fill(1);
  needsPriming_ = true;
}

bool VoiceBatch::hasBeenHeard() const {
  for (std::size_t n = 0; n < lanes_.size(); ++n) {
    if (lanes_[n].rows().isFresh[lanes_[n].index] == 0) return true;
  }
  return false;
}

Lane VoiceBatch::newest() const {
  Lane found;
  for (std::size_t n = 0; n < lanes_.size(); ++n) {
    const Voice& voice = lanes_[n].voice();
    if (voice.status == VoiceStatus::Fading) continue;
    if (!found || voice.serial > found.voice().serial) found = lanes_[n];
  }
  return found;
}

void VoiceBatch::set(ParamId id, float value, Frame now, Frame glide) {
  const bool changesLfo =
      id >= param::kLfo.first && id < param::kLfo.end() && !kTraits[id].isContinuous;
  if (changesLfo) smoothDocks(now);
  parameters_.set(id, value, now, glide, resources_.timing.smoothing);
}

void VoiceBatch::edit(const Patch& patch, Frame now) {
  const Routing& before = patch_->routing;
  const Routing& after = patch.routing;
  parameters_.reroute(before, after, now, resources_.timing.smoothing);

  // A source does not run while nothing reads it, and now has to catch up.
  for (std::size_t envelope = 0; envelope < kEnvelopes; ++envelope) {
    const std::size_t id = source::kFirstEnvelope + envelope;
    if (before.read[id] || !after.read[id]) continue;
    for (std::size_t n = 0; n < lanes_.size(); ++n) {
      const Lane lane = lanes_[n];
      lane.rows().sources[id][lane.index] = 0;
      const auto age = static_cast<float>(now - lane.voice().key.pressedAt);
      const bool isReleased = lane.voice().status <= VoiceStatus::Released;
      interruptEnvelope(lane, envelope, isReleased ? stage::kKeyUp : stage::kTriggered,
                        isReleased ? 0 : age);
    }
  }
  for (std::size_t n = 0; n < kLfos; ++n) {
    const std::size_t id = source::kFirstLfo + n;
    if (!before.read[id] || before.perVoice[id]) alignFreeLfo(n, now);
  }
  patch_ = AudioRef(&patch);
  isNewestStale_ = needsPriming_ = true;
}

// The extra tick lets a macro or a free LFO catch up with the newest voice.
void VoiceBatch::controllersChanged(Frame now) {
  settlesAt_ = now + resources_.timing.smoothing + resources_.timing.tick;
}

void VoiceBatch::followPartMacros(const Macros& macros, Frame now) {
  if (std::exchange(partMacros_, macros) != macros) controllersChanged(now);
}

void VoiceBatch::wake(Frame now) {
  shared_.rows.isFresh[0] = 1;
  needsPriming_ = true;
  for (std::size_t n = 0; n < kLfos; ++n) alignFreeLfo(n, now);
}

void VoiceBatch::followBeat(Frame now) {
  const Routing& routing = patch_->routing;
  for (std::size_t n = 0; n < kLfos; ++n) {
    const std::size_t id = source::kFirstLfo + n;
    const bool isSynced = parameters_.value(param::lfo<"sync">(n)) > 0;
    if (!isSynced || !routing.read[id] || routing.perVoice[id]) continue;
    smoothDocks(now);
    alignFreeLfo(n, now);
  }
}

// For a source that is about to jump.
void VoiceBatch::smoothDocks(Frame now) {
  for (const CompiledDock& dock : patch_->routing.docks) {
    parameters_.step(dock.target, now, resources_.timing.smoothing);
  }
}

void VoiceBatch::alignFreeLfo(std::size_t n, Frame now) {
  const double rate = resources_.timing.rate;
  const double beats = resources_.beat.positionAt(now, rate);
  const double sync = parameters_.value(param::lfo<"sync">(n));
  const double cycles =
      sync > 0 ? beats / std::max(sync, 1e-3)
               : static_cast<double>(now) / rate * parameters_.value(param::lfo<"rate">(n));
  const double turns = std::floor(cycles);
  shared_.rows.lfos[n].phase[0] = static_cast<std::uint32_t>((cycles - turns) * 0x1p32);
  shared_.rows.lfos[n].turn[0] = resources_.random.at(now * kLfos + n);
}

void VoiceBatch::prime(Frame now) {
  if (isNewestStale_) findNewest(now);
  if (!needsPriming_ && !parameters_.hasSteps()) return;
  runPass(now, 0, nullptr, nullptr);
  parameters_.endPriming();
  needsPriming_ = false;
}

void VoiceBatch::render(Frame now, std::size_t frames, float* left, float* right) {
  prime(now);
  runPass(now, frames, left, right);
  const Frame end = now + static_cast<Frame>(frames);
  parameters_.endPass(end);
  shared_.rows.isFresh[0] = 0;
  if (hasEvents_ || now < fadeEnd_) removeFinished();
}

void VoiceBatch::runPass(Frame now, std::size_t frames, float* left, float* right) {
  const Routing& routing = patch_->routing;
  const Frame end = now + static_cast<Frame>(frames);
  if (parameters_.beginPass(now, end, routing)) {
    operators_ = planOperators(patch_->sound, parameters_);
  }
  const bool isUnsettled = frames == 0 || now < settlesAt_ || parameters_.isChanging();
  for (const ModSource id :
       std::span(routing.controllers).first(isUnsettled ? routing.controllers.size() : 0)) {
    shared_.rows.sources[id][0] = controllers_->controllers[id - source::kFirstController].at(end);
  }
  float expressionShare = 0;
  if (now < expressionEnd_) {
    expressionShare =
        std::min(1.F, static_cast<float>(frames) / static_cast<float>(expressionEnd_ - now));
  }
  const Pass pass{
      .patch = *patch_,
      .parameters = parameters_,
      .operators = operators_,
      .shared = shared_,
      .groups = lanes_.groups(),
      .voices = lanes_.size(),
      .frames = frames,
      .rate = static_cast<float>(resources_.timing.rate),
      .tempo = resources_.beat.tempo,
      .bend = controllers_->bend,
      .tuning = controllers_->tuning,
      .expressionShare = expressionShare,
      .isUnsettled = isUnsettled,
      .isFading = now < fadeEnd_,
      .partMacros = partMacros_,
      .noise = resources_.noiseFilter(parameters_.as<NoiseColor>(param::noise<"color">()),
                                      parameters_.as<std::size_t>(param::voice<"oversample">())),
      .scratch = *resources_.scratch,
  };
  const Kernel& kernel = resources_.kernel;
  readNewestVoice();
  if (isUnsettled || !routing.sharedSteps.moving.empty()) kernel.modulateBeforeVoices(pass);
  hasEvents_ |= kernel.renderVoices(pass, left, right);
  if (routing.partSteps.when(isUnsettled).empty()) return;
  readNewestVoice();
  kernel.modulateAfterVoices(pass);
}

void VoiceBatch::readNewestVoice() {
  const std::vector<ModSource>& wanted = patch_->routing.fromNewestVoice;
  if (wanted.empty()) return;
  auto& sources = shared_.rows.sources;
  if (!newest_) {
    sources[source::kPressure][0] = controllers_->pressure;
    sources[source::kTimbre][0] = controllers_->timbre;
    sources[source::kBend][0] = controllers_->bend;
    return;
  }
  for (const ModSource id : wanted) sources[id][0] = newest_.rows().sources[id][newest_.index];
}

void VoiceBatch::findNewest(Frame now) {
  isNewestStale_ = false;
  const Routing& routing = patch_->routing;
  if (routing.fromNewestVoice.empty()) return;
  newest_ = newest();
  const std::uint64_t serial = newest_ ? newest_.voice().serial : 0;
  if (std::exchange(newestSerial_, serial) == serial) return;
  for (const auto* steps : {&routing.sharedSteps, &routing.partSteps}) {
    for (const auto [kind, index] : steps->all) {
      if (kind != RoutingStep::Kind::Dock) continue;
      parameters_.step(routing.docks[index].target, now, resources_.timing.smoothing);
    }
  }
}

}  // namespace descant
