#include "engine/voice/voice_batch.h"

#include <algorithm>

#include "engine/modulation/envelope.h"
#include "engine/patch/parameter_traits.h"

namespace descant {

void Bank::open(const Patch& patch, const Performance& performance) {
  patch_ = Held(&patch);
  performance_ = &performance;
  parameters_.reset(patch);
  shared_.rows = {};
  hostMacros_ = {};
  isGhost_ = false;
  isNewestStale_ = true;
}

void Bank::close() {
  for (std::size_t n = 0; n < lanes_.size(); ++n) {
    resources_.voices -= lanes_[n].voice().status != VoiceStatus::Fading;
  }
  lanes_.clear();
  patch_ = {};
}

void Bank::openAsGhostOf(Bank& original, Frame now) {
  patch_ = original.patch_;
  performance_ = original.performance_;
  parameters_ = original.parameters_;
  operators_ = original.operators_;
  shared_ = original.shared_;
  expressionEnd_ = original.expressionEnd_;
  stirredUntil_ = original.stirredUntil_;
  hostMacros_ = original.hostMacros_;
  isGhost_ = isNewestStale_ = needsPriming_ = true;
  lanes_.copy(original.lanes_, parameters_);

  const Frame frames = resources_.timing.crossfade;
  for (std::size_t n = lanes_.size(); n-- > 0;) {
    const Lane ghost = lanes_[n], lane = original.lanes_[n];
    ghost.voice().status = VoiceStatus::Fading;
    startFade(ghost, now, frames, -1);
    if (lane.rows().isFresh[lane.index] != 0) {
      remove(ghost);
    } else if (lane.voice().status == VoiceStatus::Fading) {
      original.remove(lane);
    } else {
      lane.rows().fade[lane.index] = 0;
      original.startFade(lane, now, frames, 1);
    }
  }
  original.refresh();
}

void Bank::refresh() {
  for (VoiceGroup* group : lanes_.groups()) group->rows.isFresh.fill(1);
  needsPriming_ = true;
}

bool Bank::hasBeenHeard() const {
  for (std::size_t n = 0; n < lanes_.size(); ++n) {
    if (lanes_[n].rows().isFresh[lanes_[n].index] == 0) return true;
  }
  return false;
}

Lane Bank::newest() const {
  Lane found;
  for (std::size_t n = 0; n < lanes_.size(); ++n) {
    const Voice& voice = lanes_[n].voice();
    if (voice.status == VoiceStatus::Fading) continue;
    if (!found || voice.serial > found.voice().serial) found = lanes_[n];
  }
  return found;
}

void Bank::set(ParamId id, float value, Frame now, Frame glide) {
  const bool changesLfo =
      id >= param::kLfo.first && id < param::kLfo.end() && !kTraits[id].isContinuous;
  if (changesLfo) smoothDocks(now);
  parameters_.set(id, value, now, glide, resources_.timing.smoothing);
}

void Bank::edit(const Patch& patch, Frame now) {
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
      interruptEnvelope(lane, envelope, isReleased ? stage::kLetGo : stage::kTriggered,
                        isReleased ? 0 : age);
    }
  }
  for (std::size_t n = 0; n < kLfos; ++n) {
    const std::size_t id = source::kFirstLfo + n;
    if (!before.read[id] || before.perVoice[id]) alignFreeLfo(n, now);
  }
  patch_ = Held(&patch);
  isNewestStale_ = needsPriming_ = true;
}

// The extra tick lets a macro or a free LFO catch up with the newest voice.
void Bank::stir(Frame now) {
  stirredUntil_ = now + resources_.timing.smoothing + resources_.timing.tick;
}

void Bank::followHost(const Macros& macros, Frame now) {
  if (std::exchange(hostMacros_, macros) != macros) stir(now);
}

void Bank::wake(Frame now) {
  shared_.rows.isFresh[0] = 1;
  needsPriming_ = true;
  for (std::size_t n = 0; n < kLfos; ++n) alignFreeLfo(n, now);
}

void Bank::followBeat(Frame now) {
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
void Bank::smoothDocks(Frame now) {
  for (const CompiledDock& dock : patch_->routing.docks) {
    parameters_.step(dock.target, now, resources_.timing.smoothing);
  }
}

void Bank::alignFreeLfo(std::size_t n, Frame now) {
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

void Bank::prime(Frame now) {
  if (isNewestStale_) findNewest(now);
  if (!needsPriming_ && !parameters_.hasSteps()) return;
  runPass(now, 0, nullptr, nullptr);
  parameters_.endPriming();
  needsPriming_ = false;
}

void Bank::render(Frame now, std::size_t frames, float* left, float* right) {
  prime(now);
  runPass(now, frames, left, right);
  const Frame end = now + static_cast<Frame>(frames);
  parameters_.endPass(end);
  shared_.rows.isFresh[0] = 0;
  if (hasNews_ || now < fadeEnd_) reap();
}

void Bank::runPass(Frame now, std::size_t frames, float* left, float* right) {
  const Routing& routing = patch_->routing;
  const Frame end = now + static_cast<Frame>(frames);
  if (parameters_.beginPass(now, end, routing)) {
    operators_ = planOperators(patch_->sound, parameters_);
  }
  const bool isStirred = frames == 0 || now < stirredUntil_ || parameters_.isChanging();
  for (const DockSource id :
       std::span(routing.controllers).first(isStirred ? routing.controllers.size() : 0)) {
    shared_.rows.sources[id][0] = performance_->controllers[id - source::kFirstController].at(end);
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
      .bend = performance_->bend,
      .tuning = performance_->tuning,
      .expressionShare = expressionShare,
      .isStirred = isStirred,
      .isFading = now < fadeEnd_,
      .hostMacros = hostMacros_,
      .noise = resources_.noiseFilter(parameters_.as<NoiseColor>(param::noise<"color">()),
                                      parameters_.as<std::size_t>(param::voice<"oversample">())),
      .scratch = *resources_.scratch,
  };
  const Kernel& kernel = resources_.kernel;
  readNewestVoice();
  if (isStirred || !routing.sharedSteps.moving.empty()) kernel.modulateBeforeVoices(pass);
  hasNews_ |= kernel.renderVoices(pass, left, right);
  if (routing.partSteps.when(isStirred).empty()) return;
  readNewestVoice();
  kernel.modulateAfterVoices(pass);
}

void Bank::readNewestVoice() {
  const std::vector<DockSource>& wanted = patch_->routing.fromNewestVoice;
  if (wanted.empty()) return;
  auto& sources = shared_.rows.sources;
  if (!newest_) {
    sources[source::kPressure][0] = performance_->pressure;
    sources[source::kTimbre][0] = performance_->timbre;
    sources[source::kBend][0] = performance_->bend;
    return;
  }
  for (const DockSource id : wanted) sources[id][0] = newest_.rows().sources[id][newest_.index];
}

void Bank::findNewest(Frame now) {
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
