#include "engine/parts/keyboard.h"

#include <algorithm>

namespace descant {
namespace {

constexpr float kSameNote = 0.005F;   // semitones: clients round what they send
constexpr float kLongestNote = 1e9F;  // seconds

// A guest keeps its own balance against other sounds, since the host's gain comes on top.
float guestGain(const Patch& patch) {
  constexpr ParamId kGain = param::part<"gain">();
  return patch.sound.values[kGain] / rows::kPart[kGain - param::kPart.first].initial;
}

// Null if the note is silent.
const KitKey* kitKeyOf(const Patch& kit, float note) {
  const float number = std::round(note);
  if (number < 0 || number >= static_cast<float>(kit.sound.kit.size())) return nullptr;
  const KitKey& entry = kit.sound.kit[static_cast<std::size_t>(number)];
  return entry.patch ? &entry : nullptr;
}

VoiceMode modeOf(const Bank& bank) {
  return bank.parameters().as<VoiceMode>(param::voice<"mode">());
}

}  // namespace

bool KeyFilter::operator()(const Key& key) const {
  return (!note || std::abs(*note - key.note) < kSameNote) && (!source || *source == key.source) &&
         (!channel || *channel == key.channel || (note && key.channel == kNoChannel)) &&
         (!isUntimed || key.liftAt == kNever);
}

Keyboard::Keyboard(StripStack& strips, const Timing& timing) : strips_(strips), timing_(timing) {
  covered_.reserve(kCoveredKeys);
}

Key Keyboard::keyOf(const Strike& strike, Frame now) const {
  const NoteOn& note = strike.note;
  Key key{.note = note.note,
          .pitch = tuning_ ? tuning_->pitchOf(note.note) : note.note,
          .velocity = note.velocity / 127,
          .gain = note.gain,
          .source = strike.source,
          .channel = strike.channel,
          .chokeGroup = note.chokeGroup,
          .pressedAt = now};
  if (note.hertz > 0) key.pitch = static_cast<float>(69 + 12 * std::log2(note.hertz / 440.0));
  if (note.seconds != kUntilReleased) {
    const Frame frames = timing_.frames(std::min(note.seconds, kLongestNote));
    key.liftAt = now + std::max(frames, timing_.shortestNote);
  }
  return key;
}

// The note's own patch, or else the part's kit; null if it plays the part's own voices.
const Patch* Keyboard::guestOf(const Strike& strike) const {
  if (strike.guest != nullptr) return strike.guest;
  const Patch& own = strips_.current().own().patch();
  return own.sound.kit.empty() ? nullptr : &own;
}

bool Keyboard::needsSpareBank(const Strike& strike) const {
  const Patch* patch = guestOf(strike);
  if (patch != nullptr && !patch->sound.kit.empty()) {
    const KitKey* entry = kitKeyOf(*patch, strike.note.note);
    patch = entry == nullptr ? nullptr : entry->patch.get();
  }
  return patch != nullptr && strips_.current().findGuest(*patch) == nullptr;
}

void Keyboard::press(const Strike& strike, Frame now) {
  const Key key = keyOf(strike, now);
  nextLift_ = std::min(nextLift_, key.liftAt);
  if (const Patch* guest = guestOf(strike)) return pressGuest(*guest, strike, key, now);
  if (!std::isfinite(key.pitch)) return;

  choke(key.chokeGroup, now);
  Bank& own = strips_.current().own();
  const Lane lane = pressOwn(key, now);
  lastPitch_ = key.pitch;
  if (portamento_) own.setOverride(lane, {param::voice<"glide">(), *portamento_}, now);
  for (const Override& change : strike.overrides) own.setOverride(lane, change, now);
}

Lane Keyboard::pressOwn(const Key& key, Frame now) {
  Bank& bank = strips_.current().own();
  const VoiceMode mode = modeOf(bank);
  Lane lane = mode == VoiceMode::Poly ? Lane() : bank.newest();
  const bool overlaps = lane && lane.voice().status == VoiceStatus::KeyDown;
  if (overlaps) top_ = lane.voice().key;
  if (mode != VoiceMode::Poly) {
    if (top_ && covered_.size() == kCoveredKeys) covered_.erase(covered_.begin());
    if (top_) covered_.push_back(*top_);
    top_ = key;
  }
  if (!lane) {
    lane = bank.start(key, 0, now);
    if (lastPitch_ && mode != VoiceMode::Legato) bank.slideFrom(lane, *lastPitch_);
    return lane;
  }
  bank.dropOverrides(lane, now);
  bank.moveTo(lane, key, mode == VoiceMode::Mono || !overlaps, now);
  if (mode == VoiceMode::Legato && !overlaps) bank.slideFrom(lane, key.pitch);
  return lane;
}

void Keyboard::pressGuest(const Patch& patch, const Strike& strike, Key key, Frame now) {
  const Patch* sound = &patch;
  float pan = 0;
  const auto takeGainAndPan = [&] {
    key.gain *= guestGain(*sound);
    pan += sound->sound.values[param::part<"pan">()];
  };
  if (strike.guest != nullptr) takeGainAndPan();
  if (!patch.sound.kit.empty()) {
    const KitKey* entry = kitKeyOf(patch, key.note);
    if (entry == nullptr) return;
    sound = entry->patch.get();
    key.pitch = 60 + entry->pitch + (key.note - std::round(key.note));
    key.gain *= entry->level;
    pan += entry->pan;
    takeGainAndPan();
    if (key.chokeGroup == 0) key.chokeGroup = entry->chokeGroup;
  }
  if (!std::isfinite(key.pitch)) return;

  choke(key.chokeGroup, now);
  Bank& bank = strips_.current().guest(*sound, now);
  const Lane lane = bank.start(key, pan, now);
  for (const Override& change : strike.overrides) bank.setOverride(lane, change, now);
}

// The notes of one chord do not choke each other.
void Keyboard::choke(std::uint8_t group, Frame now) {
  if (group == 0) return;
  strips_.forEachVoice([&](Bank& bank, Lane lane) {
    const Key& key = lane.voice().key;
    if (key.chokeGroup == group && key.pressedAt < now) bank.fadeOut(lane, now);
  });
}

void Keyboard::lift(const KeyFilter& keys, Frame now) {
  std::erase_if(covered_, keys);
  const auto liftKey = [&](Key& key) {
    if (!keys(key)) return;
    key.liftAt = std::min(key.liftAt, std::max(now, key.pressedAt + timing_.shortestNote));
    nextLift_ = std::min(nextLift_, key.liftAt);
  };
  if (top_) liftKey(*top_);
  strips_.forEachVoice([&](Bank&, Lane lane) {
    if (lane.voice().status == VoiceStatus::KeyDown) liftKey(lane.voice().key);
  });
  liftDue(now);
}

void Keyboard::liftDespitePedals(Frame now) {
  strips_.forEachVoice([](Bank&, Lane lane) { lane.voice().ignoresPedals = true; });
  lift({}, now);
  releaseUnheld();
}

void Keyboard::liftDue(Frame now) {
  if (nextLift_ > now) return;
  nextLift_ = kNever;
  strips_.forEachVoice([&](Bank& bank, Lane lane) {
    const Voice& voice = lane.voice();
    if (voice.status == VoiceStatus::KeyDown && voice.key.liftAt <= now) keyUp(bank, lane, now);
    if (voice.status == VoiceStatus::KeyDown) nextLift_ = std::min(nextLift_, voice.key.liftAt);
  });
  if (top_ && top_->liftAt <= now) fallBackFromSilence(now);
  if (top_) nextLift_ = std::min(nextLift_, top_->liftAt);
}

void Keyboard::skip(Frame frames, Frame now) {
  const auto bringForward = [&](Frame& frame) {
    if (frame != kNever) frame = std::max(frame - frames, now);
  };
  bringForward(nextLift_);
  if (top_) bringForward(top_->liftAt);
  for (Key& key : covered_) bringForward(key.liftAt);
  strips_.forEachVoice([&](Bank&, Lane lane) { bringForward(lane.voice().key.liftAt); });
  liftDue(now);
}

void Keyboard::keyUp(Bank& bank, Lane lane, Frame now) {
  if (fallBack(bank, lane, now)) return;
  lane.voice().status = VoiceStatus::Pedalled;
  if (!isHeldByPedal(lane.voice())) bank.release(lane);
}

bool Keyboard::fallBack(Bank& bank, Lane lane, Frame now) {
  if (!top_ || &bank != &strips_.current().own() || lane != bank.newest() || !uncover(now)) {
    return false;
  }
  bank.moveTo(lane, *top_, modeOf(bank) == VoiceMode::Mono, now);
  return true;
}

// The top key is up, and its voice had ended before. Only mono strikes the uncovered key again.
void Keyboard::fallBackFromSilence(Frame now) {
  Bank& bank = strips_.current().own();
  const float pitch = top_->pitch;
  if (!uncover(now) || modeOf(bank) != VoiceMode::Mono) return;
  if (const Lane lane = bank.newest()) {
    bank.moveTo(lane, *top_, true, now);
  } else if (bank.hasRoom()) {
    bank.slideFrom(bank.start(*top_, 0, now), pitch);
  }
}

// Makes the newest key that is still down the top one. False if there is none.
bool Keyboard::uncover(Frame now) {
  std::erase_if(covered_, [&](const Key& key) { return key.liftAt <= now; });
  top_.reset();
  if (covered_.empty()) return false;
  top_ = covered_.back();
  covered_.pop_back();
  lastPitch_ = top_->pitch;
  return true;
}

void Keyboard::express(const KeyFilter& keys, Expression kind, float value, Frame now) {
  strips_.forEachVoice([&](Bank& bank, Lane lane) {
    // An MPE channel passes to the next note as soon as its key is up.
    const bool hasLeftChannel =
        keys.channel && !keys.note && lane.voice().status != VoiceStatus::KeyDown;
    if (keys(lane.voice().key) && !hasLeftChannel) bank.express(lane, kind, value, now);
  });
}

void Keyboard::setPedal(Pedal pedal, bool isDown, SourceId source) {
  std::bitset<kSources>& feet = pedal == Pedal::Sustain ? sustain_ : sostenuto_;
  if (!isDown) {
    feet.reset();
    return releaseUnheld();
  }
  if (pedal == Pedal::Sostenuto && feet.none()) {
    strips_.forEachVoice([](Bank&, Lane lane) {
      lane.voice().isInSostenuto = lane.voice().status == VoiceStatus::KeyDown;
    });
  }
  feet.set(source);
}

void Keyboard::releaseSource(SourceId source, Frame now) {
  sustain_.reset(source);
  sostenuto_.reset(source);
  lift({.source = source, .isUntimed = true}, now);
  releaseUnheld();
}

void Keyboard::releaseUnheld() {
  strips_.forEachVoice([&](Bank& bank, Lane lane) {
    const Voice& voice = lane.voice();
    if (voice.status == VoiceStatus::Pedalled && !isHeldByPedal(voice)) bank.release(lane);
  });
}

bool Keyboard::isHeldByPedal(const Voice& voice) const {
  return !voice.ignoresPedals && (sustain_.any() || (voice.isInSostenuto && sostenuto_.any()));
}

}  // namespace descant
