// Turns a part's keys and pedals into the starts and releases of voices. Audio thread.
#pragma once

#include <bitset>
#include <optional>
#include <span>
#include <vector>

#include "engine/parts/instrument_stack.h"
#include "engine/parts/tuning.h"

namespace descant {

// A note on its way to a voice.
struct NoteStart {
  NoteOn note;
  SenderId sender = kAnonymousSender;
  std::uint8_t channel = kNoChannel;
  std::span<const Override> overrides = {};
  const Patch* notePatch = nullptr;
  float transposition = 0;  // in keys

  // The key that sounds. The note is still released by its own number.
  float playedKey() const { return note.note + transposition; }
};

// Keys that match every field that is given.
struct KeyFilter {
  std::optional<float> note = {};
  std::optional<SenderId> sender = {};
  std::optional<std::uint8_t> channel = {};
  bool isUntimed = false;  // leaves out notes that will release themselves

  bool operator()(const Key& key) const;
};

enum class Pedal : std::uint8_t { Sustain, Sostenuto };

class Keyboard {
 public:
  Keyboard(InstrumentStack& instruments, const Timing& timing);

  // Whether the note plays a note patch that has no batch yet.
  bool needsSpareBatch(const NoteStart& start) const;

  // There must be room for a lane, and a spare batch if it needs one.
  void press(const NoteStart& start, Frame now);
  void lift(const KeyFilter& keys, Frame now);
  void liftDespitePedals(Frame now);
  void express(const KeyFilter& keys, Expression kind, float value, Frame now);

  // Any sender lifts a pedal for all. One that leaves lifts it only if no other holds it down.
  void setPedal(Pedal pedal, bool isDown, SenderId sender);
  void releaseSender(SenderId sender, Frame now);

  // Lifts the keys whose time is up.
  Frame nextLift() const { return nextLift_; }
  void liftDue(Frame now);

  // Brings the ends of timed notes forward by the frames that a dropout has lost.
  void skip(Frame frames, Frame now);

  // In mono and legato mode, the top key has the one voice, and covers the other keys that are
  // down. This says whether the top key will lift by itself and give the voice back, even out of
  // silence.
  bool awaitsFallBack() const { return !covered_.empty() && top_ && top_->liftAt != kNever; }
  void forgetCoveredKeys() {
    covered_.clear();
    top_.reset();
  }

  void setTuning(const Tuning* tuning) { tuning_ = AudioRef(tuning); }

  // In place of voice/glide, for the notes to come.
  void setPortamento(std::optional<float> seconds) { portamento_ = seconds; }

 private:
  static constexpr std::size_t kCoveredKeys = 32;

  const Patch* notePatchOf(const NoteStart& start) const;
  Key keyOf(const NoteStart& start, Frame now) const;
  Lane pressPartPatch(const Key& key, Frame now);
  void pressNotePatch(const Patch& patch, const NoteStart& start, Key key, Frame now);
  void choke(std::uint8_t group, Frame now);
  void keyUp(VoiceBatch& batch, Lane lane, Frame now);
  bool fallBack(VoiceBatch& batch, Lane lane, Frame now);
  void fallBackFromSilence(Frame now);
  bool uncover(Frame now);
  void releaseUnheld();
  bool isHeldByPedal(const Voice& voice) const;

  InstrumentStack& instruments_;
  const Timing& timing_;
  AudioRef<const Tuning> tuning_;
  std::optional<float> portamento_;
  std::optional<float> lastPitch_;
  std::optional<Key> top_;                     // it may stay down after its voice has ended
  std::vector<Key> covered_;                   // oldest first
  std::bitset<kSenders> sustain_, sostenuto_;  // who holds each down
  Frame nextLift_ = kNever;
};

}  // namespace descant
