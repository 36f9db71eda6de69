#include "engine/voice/voices.h"

#include <algorithm>

#include "engine/events/event_lanes.h"
#include "engine/modulation/envelope.h"
#include "engine/patch/parameter_traits.h"

namespace descant {
namespace {

void releaseEnvelopes(Lane lane) {
  for (std::size_t n = 0; n < kEnvelopes; ++n) interruptEnvelope(lane, n, stage::kKeyUp);
}

bool isBeforeHold(Lane lane) {
  const auto current = static_cast<int>(lane.rows().envelopes[0].stage[lane.index]);
  return current <= stage::kDelay || current == stage::kTriggered;
}

}  // namespace

void Voices::open(const ControllerState& controllers) {
  controllers_ = &controllers;
  lanes_.useGenerator(patch_->generator);
}

void Voices::close() {
  for (std::size_t n = 0; n < size(); ++n) {
    resources_.voices -= lanes_[n].voice().status != VoiceStatus::Fading;
  }
  lanes_.clear();
}

void Voices::openAsCrossfadeCopyOf(Voices& original, Frame now) {
  controllers_ = original.controllers_;
  expressionEnd_ = original.expressionEnd_;
  settlesAt_ = original.settlesAt_;
  lanes_.copy(original.lanes_, parameters_);
  const Frame frames = resources_.timing.crossfade;
  for (std::size_t n = size(); n-- > 0;) {
    const Lane copy = lanes_[n], lane = original[n];
    copy.voice().status = VoiceStatus::Fading;
    if (playEvents()) dropEventDelays(copy);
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
}

Lane Voices::newest() const {
  Lane found;
  for (std::size_t n = 0; n < size(); ++n) {
    const Voice& voice = lanes_[n].voice();
    if (voice.status == VoiceStatus::Fading) continue;
    if (!found || voice.serial > found.voice().serial) found = lanes_[n];
  }
  return found;
}

bool Voices::haveBeenHeard() const {
  for (std::size_t n = 0; n < size(); ++n) {
    if (lanes_[n].rows().isFresh[lanes_[n].index] == 0) return true;
  }
  return false;
}

float Voices::expressionShare(Frame now, std::size_t frames) const {
  if (now >= expressionEnd_) return 0;
  return std::min(1.F, static_cast<float>(frames) / static_cast<float>(expressionEnd_ - now));
}

void Voices::catchUp(std::size_t envelope, Frame now) {
  for (std::size_t n = 0; n < size(); ++n) {
    const Lane lane = lanes_[n];
    lane.rows().sources[source::kFirstEnvelope + envelope][lane.index] = 0;
    const auto age = static_cast<float>(now - lane.voice().key.pressedAt);
    const bool isReleased = lane.voice().status <= VoiceStatus::Released;
    interruptEnvelope(lane, envelope, isReleased ? stage::kKeyUp : stage::kTriggered,
                      isReleased ? 0 : age);
  }
}

Lane Voices::start(const Key& key, float pan, Frame now) {
  DESCANT_ASSERT(std::isfinite(key.pitch) && key.liftAt > now);
  const Lane lane = lanes_.add();
  ++resources_.voices;
  if (playEvents()) clearEventRows(lane);
  VoiceRows& rows = lane.rows();
  const std::size_t i = lane.index;
  rows.isFresh[i] = rows.fade[i] = 1;
  rows.pan[i] = pan;
  rows.noise.counter[i] = resources_.random.next();
  patch_->generator.start(lane, parameters_, resources_.random);
  for (const ParamId id : parameters_.active()) {
    if (id < kVoiceParams) lane.group->parameters[id].noteValue[i] = kNoOverride;
  }
  assignKey(lane, key, true);
  express(lane, Expression::Pressure, controllers_->pressure, now);
  express(lane, Expression::Timbre, controllers_->timbre, now);
  expressKey(lane, now);

  // A macro or free LFO may read these before the lane has had a pass.
  rows.sources[source::kVelocity][i] = rows.targets.velocity[i];
  rows.sources[source::kKey][i] = rows.targets.key[i];
  hasStarted_ = true;
  return lane;
}

void Voices::moveTo(Lane lane, const Key& key, bool retriggers, Frame now) {
  const VoiceRows& rows = lane.rows();
  const std::size_t i = lane.index;
  const float pitch = rows.pitch[i] + rows.slide[i] * rows.slideLeft[i];
  assignKey(lane, key, retriggers);
  slideFrom(lane, pitch);
  express(lane, Expression::Bend, 0, now);
  expressKey(lane, now);
}

void Voices::expressKey(Lane lane, Frame now) {
  for (const auto kind : {Expression::Bend, Expression::Pressure, Expression::Timbre}) {
    if (const auto value = lane.voice().key.expression[static_cast<std::size_t>(kind)]) {
      express(lane, kind, *value, now);
    }
  }
}

void Voices::assignKey(Lane lane, const Key& key, bool retriggers) {
  Voice& voice = lane.voice();
  voice = {.key = key,
           .serial = ++resources_.lastSerial,
           .ignoresPedals = key.isArpeggiated,
           .playsOut = patch_->generator.playsOut(parameters_),
           .sample = std::move(voice.sample)};
  if (voice.event() != nullptr) lanes_.useEventRows();
  if (playEvents()) loadEventRows(lane, resources_.controlBuses);
  hasNewestChanged_ = true;
  VoiceRows& rows = lane.rows();
  const std::size_t i = lane.index;
  rows.pitch[i] = key.pitch;
  rows.targets.key[i] = (key.pitch - 60) / 60;
  if (!retriggers) return patch_->generator.tie(lane);
  rows.targets.velocity[i] = key.velocity;
  rows.targets.gain[i] = key.gain;
  rows.sources[source::kRandom][i] = static_cast<float>(resources_.random.next() * 0x1p-31 - 1);
  for (std::size_t n = 0; n < kEnvelopes; ++n) interruptEnvelope(lane, n, stage::kTriggered);
  for (auto& lfo : rows.lfos) {
    lfo.phase[i] = 0;
    lfo.turn[i] = resources_.random.next();
  }
  if (key.extras && key.extras->sample) {
    voice.sample = {key.extras->sample->sample(), AudioRef<const RefCounted>(key.extras.get())};
  } else if (const auto* sound = std::get_if<SampleSound>(&patch_->sound.generator)) {
    voice.sample = {sound->sample ? sound->sample->sample() : nullptr,
                    AudioRef<const RefCounted>(patch_.get())};
  }
  patch_->generator.retrigger(lane);
}

void Voices::retune(Lane lane, float pitch, Frame now) {
  lane.voice().key.pitch = lane.rows().pitch[lane.index] = pitch;
  followControllers(now);
}

void Voices::slideFrom(Lane lane, float pitch) {
  lane.rows().slide[lane.index] = pitch - lane.rows().pitch[lane.index];
  lane.rows().slideLeft[lane.index] = 1;
}

void Voices::setOverride(Lane lane, Override change, Frame now) {
  if (change.id >= kVoiceParams || !kTraits[change.id].isContinuous) return;
  if (parameters_.markOverridden(change.id)) {
    for (VoiceGroup* group : lanes_.groups())
      group->parameters[change.id].noteValue.fill(kNoOverride);
  }
  lane.group->parameters[change.id].noteValue[lane.index] =
      kTraits[change.id].internal(change.value);
  if (lane.rows().isFresh[lane.index] == 0) {
    parameters_.step(change.id, now, resources_.timing.expression);
  }
}

void Voices::dropOverrides(Lane lane, Frame now) {
  for (const ParamId id : parameters_.active()) {
    if ((parameters_.flags(id) & ParameterSet::Overridden) == 0) continue;
    if (std::exchange(lane.group->parameters[id].noteValue[lane.index], kNoOverride) == kNoOverride)
      continue;
    parameters_.step(id, now, resources_.timing.expression);
  }
}

void Voices::express(Lane lane, Expression kind, float value, Frame now) {
  ExpressionRows& targets = lane.rows().targets;
  Row& row = kind == Expression::Bend       ? targets.noteBend
             : kind == Expression::Pressure ? targets.pressure
                                            : targets.timbre;
  row[lane.index] = value;
  if (lane.rows().isFresh[lane.index] == 0) followControllers(now);
}

void Voices::followControllers(Frame now) {
  expressionEnd_ = now + resources_.timing.expression;
  settlesAt_ = now + resources_.timing.settling;
}

void Voices::release(Lane lane) {
  if (lane.voice().status <= VoiceStatus::Released) return;
  lane.voice().status = VoiceStatus::Released;
  if (lane.voice().playsOut) return;
  patch_->generator.release(lane);
  if (!playsOneShot(parameters_) || !isBeforeHold(lane)) releaseEnvelopes(lane);
}

void Voices::fadeOut(Lane lane, Frame now) {
  if (lane.voice().status == VoiceStatus::Fading) return;
  lane.voice().status = VoiceStatus::Fading;
  --resources_.voices;
  hasNewestChanged_ = true;
  if (lane.rows().isFresh[lane.index] != 0) lane.rows().fade[lane.index] = 0;
  startFade(lane, now, resources_.timing.fadeOut, -1);
}

void Voices::fadeOutAll(Frame now) {
  for (std::size_t n = 0; n < lanes_.size(); ++n) fadeOut(lanes_[n], now);
}

void Voices::startFade(Lane lane, Frame now, Frame frames, float direction) {
  lane.rows().fadeStep[lane.index] = direction / static_cast<float>(frames);
  fadeEnd_ = std::max(fadeEnd_, now + frames + resources_.timing.tick);
}

void Voices::remove(Lane lane) {
  resources_.voices -= lane.voice().status != VoiceStatus::Fading;
  lanes_.remove(lane, parameters_, patch_->routing);
  hasNewestChanged_ = true;
  if (lanes_.size() == 0) parameters_.clearOverrides();
}

void Voices::removeFinished(Frame now) {
  for (std::size_t n = lanes_.size(); n-- > 0;) {
    const Lane lane = lanes_[n];
    Voice& voice = lane.voice();
    const VoiceEnding ending = std::exchange(voice.ending, VoiceEnding::None);
    const bool hasFaded = voice.status == VoiceStatus::Fading && lane.rows().fade[lane.index] <= 0;
    if (!hasFaded && ending == VoiceEnding::HasEnded && hasEventEffects(lane)) {
      fadeOut(lane, now);
    } else if (hasFaded || ending == VoiceEnding::HasEnded) {
      remove(lane);
    } else if (ending == VoiceEnding::OneShotEnded) {
      if (voice.status > VoiceStatus::Released) patch_->generator.release(lane);
      voice.status = std::min(voice.status, VoiceStatus::Released);
      releaseEnvelopes(lane);
    }
  }
}

}  // namespace descant
