#include "engine/parts/instrument.h"

#include <algorithm>

#include "dsp/ramp.h"
#include "engine/patch/parameter_traits.h"

namespace descant {
namespace {

constexpr std::size_t kBanksKeptForGuests = 16;
constexpr float kMostRetiredFeedback = 0.9F;

// Whether a change to it would be a jump in the waveform of a sounding voice.
bool needsCrossfade(ParamId id) {
  if (kTraits[id].isContinuous) return false;
  if (id == param::voice<"mode">() || id == param::voice<"one_shot">()) return false;
  return id < param::kEnvelope.first || (id >= param::kPart.first && id < param::kPart.end());
}

EffectSettings effectSettings(const Bank& bank, std::size_t slot, float tempo) {
  const float beats = bank.sharedValue(param::fx<"sync">(slot));
  const ParamId time = param::fx<"time">(slot);
  return {
      .mix = bank.sharedValue(param::fx<"mix">(slot)),
      .time = beats > 0 ? std::min(beats * 60 / tempo, kTraits[time].max) : bank.sharedValue(time),
      .feedback = bank.sharedValue(param::fx<"feedback">(slot)),
      .damping = bank.sharedValue(param::fx<"damping">(slot)),
      .pingpong = bank.sharedValue(param::fx<"pingpong">(slot)),
      .rate = bank.sharedValue(param::fx<"rate">(slot)),
      .depth = bank.sharedValue(param::fx<"depth">(slot)),
  };
}

}  // namespace

Strip::Strip(Resources& resources, Pool<Bank>& spareBanks)
    : resources_(resources),
      spareBanks_(spareBanks),
      effects_{EffectSlot(resources.timing.rate), EffectSlot(resources.timing.rate)},
      own_(resources) {
  others_.reserve(kSpareBanks);
}

void Strip::open(const LoadPatch& sound, const Performance& performance) {
  performance_ = &performance;
  isRetired_ = isHushed_ = losesEffects_ = false;
  own_.open(*sound.patch, performance);
  for (std::size_t n = 0; n < kEffectSlots; ++n) effects_[n].replace(sound.effects[n], true);
}

void Strip::close() {
  own_.close();
  while (!others_.empty()) drop(*others_.back());
  clearEffects();
  bus_.reset();
  isAwake_ = false;
}

Bank* Strip::findGuest(const Patch& patch) const {
  for (Bank* bank : others_) {
    if (&bank->patch() == &patch && !bank->isGhost()) return bank;
  }
  return nullptr;
}

Bank& Strip::guest(const Patch& patch, Frame now) {
  if (Bank* bank = findGuest(patch)) return *bank;
  Bank& bank = *others_.emplace_back(spareBanks_.take());
  bank.open(patch, *performance_);
  bank.wake(now);
  return bank;
}

void Strip::drop(Bank& bank) {
  bank.close();
  spareBanks_.give(&bank);
  std::erase(others_, &bank);
}

void Strip::set(const SetParameter& change, Frame now) {
  if (!kTraits[change.id].isContinuous && own_.parameters().value(change.id) == change.value)
    return;
  for (std::size_t n = 0; n < kEffectSlots; ++n) {
    if (change.id == param::fx<"type">(n)) effects_[n].replace(change.effect, !isAwake_);
  }
  if (needsCrossfade(change.id)) leaveGhost(now);
  own_.set(change.id, change.value, now, resources_.timing.frames(change.seconds));
}

void Strip::edit(const Patch& patch, Frame now) {
  const Sound& before = own_.patch().sound;
  if (before.operatorWaves != patch.sound.operatorWaves ||
      before.sequences != patch.sound.sequences) {
    leaveGhost(now);
  }
  own_.edit(patch, now);
}

void Strip::leaveGhost(Frame now) {
  const bool hasRoom = spareBanks_.available() > kBanksKeptForGuests &&
                       resources_.lanes + own_.lanes().size() <= resources_.laneLimit;
  if (hasRoom && own_.hasBeenHeard()) {
    others_.emplace_back(spareBanks_.take())->openAsGhostOf(own_, now);
  } else {
    own_.refresh();
  }
}

void Strip::hush(Frame now) {
  forEachBank([&](Bank& bank) { bank.fadeOutAll(now); });
  if (isAwake_) wetTarget_ = 0;
  isHushed_ = true;
}

void Strip::fadeOutEffects() {
  losesEffects_ = true;
  isHushed_ = isHushing();
  wetTarget_ = 0;
  if (!isAwake_) clearEffects();
}

bool Strip::keepsEffects() const {
  return !losesEffects_ && !std::ranges::all_of(effects_, &EffectSlot::isEmpty);
}

void Strip::render(Frame now, std::size_t frames, float* left, float* right) {
  if (!isAwake_) {
    isAwake_ = true;
    wet_ = wetTarget_ = 1;
    own_.wake(now);
    own_.prime(now);
    gains_ = gainsAt(now);
  }
  renderBanks(now, frames);
  VoiceBus::Stereo& sound = bus_.finish();
  wet_ == 1 && wetTarget_ == 1 ? runEffects(sound, frames) : runEffectsFading(sound, frames);

  const Gains from = std::exchange(gains_, gainsAt(now + static_cast<Frame>(frames)));
  resources_.kernel.drain(sound.left, left, frames, from[0], gains_[0]);
  resources_.kernel.drain(sound.right, right, frames, from[1], gains_[1]);

  if (hasVoices() || bus_.isRinging()) return;
  if (std::ranges::any_of(effects_, &EffectSlot::isRinging)) return;
  restEffects();
  isAwake_ = false;
}

void Strip::renderBanks(Frame now, std::size_t frames) {
  bus_.begin(frames);
  const auto renderBank = [&](Bank& bank) {
    const auto oversample = bank.parameters().as<std::size_t>(param::voice<"oversample">());
    VoiceBus::Stereo& bus = bus_.input(bank.lanes().size() == 0 ? 1 : oversample);
    bank.render(now, frames, bus.left.data(), bus.right.data());
  };
  renderBank(own_);
  if (others_.empty()) return;

  Macros macros;
  for (std::size_t n = 0; n < kMacros; ++n) macros[n] = own_.sharedValue(param::macro(n));
  std::erase_if(others_, [&](Bank* bank) {
    if (!bank->isGhost()) bank->followHost(macros, now);
    renderBank(*bank);
    if (bank->lanes().size() > 0) return false;
    bank->close();
    spareBanks_.give(bank);
    return true;
  });
}

void Strip::runEffects(VoiceBus::Stereo& sound, std::size_t frames) {
  for (std::size_t n = 0; n < kEffectSlots; ++n) {
    if (effects_[n].isEmpty()) continue;
    EffectSettings settings = effectSettings(own_, n, resources_.beat.tempo);
    if (isRetired_ && !hasVoices()) {
      settings.feedback = std::min(settings.feedback, kMostRetiredFeedback);
    }
    effects_[n].process(settings, sound.left.data(), sound.right.data(), frames);
  }
}

// Fades to the dry sound, empties or removes the effects there, and fades back.
void Strip::runEffectsFading(VoiceBus::Stereo& sound, std::size_t frames) {
  const VoiceBus::Stereo dry = sound;
  if (wet_ == 0) {
    losesEffects_ ? clearEffects() : restEffects();
    wetTarget_ = 1;
  }
  runEffects(sound, frames);
  const Timing& timing = resources_.timing;
  const float step =
      1 / static_cast<float>(isHushed_ ? timing.fadeOut + 2 * timing.tick : timing.tailFade);
  for (std::size_t n = 0; n < frames; ++n) {
    wet_ = approach(wet_, wetTarget_, step);
    sound.left[n] = std::lerp(dry.left[n], sound.left[n], wet_);
    sound.right[n] = std::lerp(dry.right[n], sound.right[n], wet_);
  }
}

void Strip::restEffects() {
  for (EffectSlot& slot : effects_) slot.rest();
}

void Strip::clearEffects() {
  for (EffectSlot& slot : effects_) slot.clear();
}

Strip::Gains Strip::gainsAt(Frame frame) const {
  const float gain = own_.sharedValue(param::part<"gain">()) * performance_->volume.at(frame);
  const float pan =
      std::clamp(own_.sharedValue(param::part<"pan">()) + performance_->pan.at(frame), -1.F, 1.F);
  return {gain * std::min(1.F, 1 - pan), gain * std::min(1.F, 1 + pan)};
}

}  // namespace descant
