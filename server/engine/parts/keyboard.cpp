#include "engine/parts/keyboard.h"

#include <algorithm>

namespace descant {
namespace {

constexpr float kLongestNote = 1e9F;  // seconds

// A note patch's gain, relative to the default gain, since that of the part comes on top.
float notePatchGain(const Patch& patch) {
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

// Null unless the patch plays samples.
const SampleSlot* sampleSlotOf(const Patch& patch, const NoteExtras* extras) {
  const auto* sound = std::get_if<SampleSound>(&patch.sound.generator);
  if (sound == nullptr) return nullptr;
  return extras != nullptr && extras->sample ? extras->sample.get() : sound->sample.get();
}

}  // namespace

Keyboard::Keyboard(InstrumentStack& instruments, Resources& resources)
    : instruments_(instruments),
      timing_(resources.timing),
      arpeggiator_(instruments, resources, pedals_) {
  covered_.reserve(kCoveredKeys);
}

VoiceMode Keyboard::mode() const {
  if (isLegato_) return VoiceMode::Legato;
  return instruments_.current().mainBatch().parameters().as<VoiceMode>(param::voice<"mode">());
}

float Keyboard::pitchOf(float key) const {
  const float pitch = midiTuning_.pitchOf(key);
  if (!std::isnan(pitch)) return pitch;
  return tuning_ ? tuning_->pitchOf(key) : key;
}

Key Keyboard::keyOf(const NoteStart& start, Frame now) const {
  const NoteOn& note = start.note;
  Key key{.note = note.note,
          .pitch = pitchOf(start.playedKey()),
          .velocity = note.velocity / 127,
          .gain = note.gain,
          .sender = start.sender,
          .channel = start.channel,
          .chokeGroup = note.chokeGroup,
          .pressedAt = now,
          .extras = AudioRef(start.extras),
          .expression = start.expression,
          .isArpeggiated = start.arpOctave.has_value(),
          .hasOwnGlide = start.glide.has_value()};
  if (note.hertz <= 0 && !start.arpOctave) key.tunedKey = start.playedKey();
  if (note.hertz > 0) key.pitch = static_cast<float>(69 + 12 * std::log2(note.hertz / 440.0));
  if (start.arpOctave) key.pitch += 12 * static_cast<float>(*start.arpOctave);
  if (note.seconds != kUntilReleased) {
    const Frame frames = timing_.frames(std::min(note.seconds, kLongestNote));
    key.liftAt = now + std::max(frames, timing_.shortestNote);
  }
  return key;
}

// The note's own patch, or else the part's kit; null if it plays the part's own voices.
const Patch* Keyboard::notePatchOf(const NoteStart& start) const {
  if (start.notePatch != nullptr) return start.notePatch;
  const Patch& batch = instruments_.current().mainBatch().patch();
  return batch.sound.kit.empty() ? nullptr : &batch;
}

// What the note's voice plays; null for a silent key of a kit.
const Patch* Keyboard::patchOf(const NoteStart& start) const {
  const Patch* patch = notePatchOf(start);
  if (patch == nullptr) return &instruments_.current().mainBatch().patch();
  if (patch->sound.kit.empty()) return patch;
  const KitKey* entry = kitKeyOf(*patch, start.playedKey());
  return entry == nullptr ? nullptr : entry->patch.get();
}

bool Keyboard::needsSpareBatch(const NoteStart& start) const {
  const Patch* patch = notePatchOf(start) == nullptr ? nullptr : patchOf(start);
  return patch != nullptr && instruments_.current().findBatch(*patch) == nullptr;
}

bool Keyboard::waitsForSample(const NoteStart& start, Frame now) {
  const Patch* patch = patchOf(start);
  const SampleSlot* slot = patch == nullptr ? nullptr : sampleSlotOf(*patch, start.extras);
  if (slot == nullptr || !slot->isLoading()) return false;
  waiting_.add(start, keyOf(start, now), *patch, *slot);
  return true;
}

void Keyboard::press(const NoteStart& start, Frame now) {
  const Key key = keyOf(start, now);
  nextLift_ = std::min(nextLift_, key.liftAt);
  if (const Patch* notePatch = notePatchOf(start))
    return pressNotePatch(*notePatch, start, key, now);
  if (!std::isfinite(key.pitch)) return;

  VoiceBatch& batch = instruments_.current().mainBatch();
  choke(key.chokeGroup, batch.patch(), start.extras, now);
  Lane lane = takeOver(start, key, now);
  if (!lane) {
    lane = pressPartPatch(key, now);
    const float from = start.glide ? pitchOf(start.glide->note + start.transposition) : NAN;
    if (std::isfinite(from)) batch.voices().slideFrom(lane, from);
  }
  lastPitch_ = key.pitch;
  if (const auto seconds = start.glide ? start.glide->seconds : portamento_) {
    batch.voices().setOverride(lane, {param::voice<"glide">(), *seconds}, now);
  }
  for (const Override& change : start.overrides) batch.voices().setOverride(lane, change, now);
}

// The voice of the key that a note is to glide from becomes that note. None if the key is silent.
Lane Keyboard::takeOver(const NoteStart& start, const Key& key, Frame now) {
  if (!start.glide) return {};
  Voices& voices = instruments_.current().mainBatch().voices();
  const KeyFilter source{.note = start.glide->note, .channel = start.channel};
  for (std::size_t n = 0; n < voices.size(); ++n) {
    const Lane lane = voices[n];
    if (lane.voice().status < VoiceStatus::Pedalled || !source(lane.voice().key)) continue;
    if (top_ && source(*top_)) top_ = key;
    voices.moveTo(lane, key, false, now);
    return lane;
  }
  return {};
}

Lane Keyboard::pressPartPatch(const Key& key, Frame now) {
  Voices& voices = instruments_.current().mainBatch().voices();
  const bool isPoly = mode() == VoiceMode::Poly, isLegato = mode() == VoiceMode::Legato;
  Lane lane = isPoly ? Lane() : voices.newest();
  const bool overlaps = lane && lane.voice().status == VoiceStatus::KeyDown;
  if (overlaps) top_ = lane.voice().key;
  if (!isPoly) {
    if (top_ && covered_.size() == kCoveredKeys) covered_.erase(covered_.begin());
    if (top_) covered_.push_back(*top_);
    top_ = key;
  }
  if (!lane) {
    lane = voices.start(key, 0, now);
    if (lastPitch_ && !isLegato) voices.slideFrom(lane, *lastPitch_);
    return lane;
  }
  voices.dropOverrides(lane, now);
  voices.moveTo(lane, key, !isLegato || !overlaps, now);
  if (isLegato && !overlaps) voices.slideFrom(lane, key.pitch);
  return lane;
}

void Keyboard::pressNotePatch(const Patch& patch, const NoteStart& start, Key key, Frame now) {
  const Patch* sound = &patch;
  float pan = 0;
  const auto takeGainAndPan = [&] {
    key.gain *= notePatchGain(*sound);
    pan += sound->sound.values[param::part<"pan">()];
  };
  if (start.notePatch != nullptr) takeGainAndPan();
  if (!patch.sound.kit.empty()) {
    const KitKey* entry = kitKeyOf(patch, start.playedKey());
    if (entry == nullptr) return;
    sound = entry->patch.get();
    key.pitch = 60 + entry->pitch + (key.note - std::round(key.note));
    key.tunedKey.reset();
    key.gain *= entry->level;
    pan += entry->pan;
    takeGainAndPan();
    if (key.chokeGroup == 0) key.chokeGroup = entry->chokeGroup;
  }
  if (!std::isfinite(key.pitch)) return;

  choke(key.chokeGroup, *sound, start.extras, now);
  VoiceBatch& batch = instruments_.current().batchOf(*sound, now);
  const Lane lane = batch.voices().start(key, pan, now);

  for (const Override& change : start.overrides) batch.voices().setOverride(lane, change, now);
}

// The notes of one chord do not choke each other.
void Keyboard::choke(std::uint8_t group, const Patch& patch, const NoteExtras* extras, Frame now) {
  if (group == 0) return;
  const SampleSlot* slot = sampleSlotOf(patch, extras);
  const bool spares = extras != nullptr && extras->chokesOnlyItsSample;
  instruments_.forEachVoice([&](VoiceBatch& batch, Lane lane) {
    const Voice& voice = lane.voice();
    if (voice.key.chokeGroup != group || voice.key.pressedAt >= now) return;
    const bool isSame =
        slot != nullptr ? voice.sample.sample == slot->sample() : &batch.patch() == &patch;
    if (isSame || !spares) batch.voices().fadeOut(lane, now);
  });
}

void Keyboard::lift(const KeyFilter& keys, Frame now) {
  arpeggiator_.lift(keys);
  liftVoices(keys, false, now);
}

void Keyboard::letGo(const KeyFilter& keys, Frame now) {
  arpeggiator_.lift(keys);
  arpeggiator_.unlatch(keys);
  liftVoices(keys, true, now);
}

void Keyboard::liftVoices(const KeyFilter& keys, bool arpeggiatedToo, Frame now) {
  std::erase_if(covered_, keys);
  waiting_.lift(keys, now);
  const auto liftKey = [&](Key& key) {
    if (!keys(key) || (key.isArpeggiated && !arpeggiatedToo)) return;
    key.liftAt = std::min(key.liftAt, std::max(now, key.pressedAt + timing_.shortestNote));
    nextLift_ = std::min(nextLift_, key.liftAt);
  };
  if (top_) liftKey(*top_);
  instruments_.forEachVoice([&](VoiceBatch&, Lane lane) {
    if (lane.voice().status == VoiceStatus::KeyDown) liftKey(lane.voice().key);
  });
  liftDue(now);
}

void Keyboard::liftDespitePedals(Frame now) {
  instruments_.forEachVoice([](VoiceBatch&, Lane lane) { lane.voice().ignoresPedals = true; });
  arpeggiator_.clear();
  letGo({}, now);
  releaseUnheld();
}

void Keyboard::retune(Frame now) {
  const auto isMoved = [&](Key& key) {
    const float pitch = key.tunedKey ? pitchOf(*key.tunedKey) : NAN;
    return std::isfinite(pitch) && std::exchange(key.pitch, pitch) != pitch;
  };
  for (Key& key : covered_) isMoved(key);
  instruments_.forEachVoice([&](VoiceBatch& batch, Lane lane) {
    if (isMoved(lane.voice().key)) batch.voices().retune(lane, lane.voice().key.pitch, now);
  });
}

void Keyboard::liftDue(Frame now) {
  if (nextLift_ > now) return;
  nextLift_ = kNever;
  instruments_.forEachVoice([&](VoiceBatch& batch, Lane lane) {
    const Voice& voice = lane.voice();
    if (voice.status == VoiceStatus::KeyDown && voice.key.liftAt <= now) keyUp(batch, lane, now);
    if (voice.status == VoiceStatus::KeyDown) nextLift_ = std::min(nextLift_, voice.key.liftAt);
  });
  if (top_ && top_->liftAt <= now) fallBackFromSilence(now);
  if (top_) nextLift_ = std::min(nextLift_, top_->liftAt);
}

void Keyboard::skip(Frame frames, Frame now) {
  const auto bringForward = [&](Frame& frame) {
    if (frame != kNever) frame = std::max(frame - frames, now);
  };
  arpeggiator_.skip(frames);
  bringForward(nextLift_);
  if (top_) bringForward(top_->liftAt);
  for (Key& key : covered_) bringForward(key.liftAt);
  instruments_.forEachVoice([&](VoiceBatch&, Lane lane) { bringForward(lane.voice().key.liftAt); });
  liftDue(now);
}

void Keyboard::keyUp(VoiceBatch& batch, Lane lane, Frame now) {
  if (fallBack(batch, lane, now)) return;
  lane.voice().status = VoiceStatus::Pedalled;
  if (!isHeldByPedal(lane.voice())) batch.voices().release(lane);
}

bool Keyboard::fallBack(VoiceBatch& batch, Lane lane, Frame now) {
  if (!top_ || &batch != &instruments_.current().mainBatch() || lane != batch.voices().newest() ||
      !uncover(now)) {
    return false;
  }
  if (lane.voice().key.hasOwnGlide) {
    constexpr ParamId kGlide = param::voice<"glide">();
    batch.voices().setOverride(
        lane, {kGlide, portamento_.value_or(batch.parameters().value(kGlide))}, now);
  }
  batch.voices().moveTo(lane, *top_, mode() == VoiceMode::Mono, now);
  return true;
}

// The top key is up, and its voice had ended before. Only mono strikes the uncovered key again.
void Keyboard::fallBackFromSilence(Frame now) {
  VoiceBatch& batch = instruments_.current().mainBatch();
  const float pitch = top_->pitch;
  if (!uncover(now) || mode() != VoiceMode::Mono) return;
  if (const Lane lane = batch.voices().newest()) {
    batch.voices().moveTo(lane, *top_, true, now);
  } else if (batch.voices().hasRoom()) {
    batch.voices().slideFrom(batch.voices().start(*top_, 0, now), pitch);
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
  const auto note = [&](Key& key) { key.expression[static_cast<std::size_t>(kind)] = value; };
  arpeggiator_.express(keys, kind, value);
  for (Key& key : covered_) {
    if (keys(key)) note(key);
  }
  instruments_.forEachVoice([&](VoiceBatch& batch, Lane lane) {
    // An MPE channel passes to the next note as soon as its key is up.
    const Key& key = lane.voice().key;
    if (!keys(key)) return;
    const bool isDown = lane.voice().status == VoiceStatus::KeyDown &&
                        (!key.isArpeggiated || arpeggiator_.holdsDown(key));
    if (keys.channel && !keys.note && !isDown) return;
    note(lane.voice().key);
    batch.voices().express(lane, kind, value, now);
  });
}

void Keyboard::setPedal(Pedal pedal, bool isDown, SenderId sender) {
  std::bitset<kSenders>& holders = pedal == Pedal::Sustain ? pedals_.sustain : pedals_.sostenuto;
  if (!isDown) {
    holders.reset();
    return releaseUnheld();
  }
  if (pedal == Pedal::Sostenuto && holders.none()) {
    arpeggiator_.catchInSostenuto();
    instruments_.forEachVoice([](VoiceBatch&, Lane lane) {
      lane.voice().isInSostenuto = lane.voice().status == VoiceStatus::KeyDown;
    });
  }
  holders.set(sender);
}

void Keyboard::releaseSender(SenderId sender, Frame now) {
  pedals_.sustain.reset(sender);
  pedals_.sostenuto.reset(sender);
  letGo({.sender = sender, .isUntimed = true}, now);
  releaseUnheld();
}

void Keyboard::releaseUnheld() {
  arpeggiator_.dropUnheld();
  instruments_.forEachVoice([&](VoiceBatch& batch, Lane lane) {
    const Voice& voice = lane.voice();
    if (voice.status == VoiceStatus::Pedalled && !isHeldByPedal(voice))
      batch.voices().release(lane);
  });
}

bool Keyboard::isHeldByPedal(const Voice& voice) const {
  return !voice.ignoresPedals && pedals_.hold(voice.isInSostenuto);
}

}  // namespace descant
