// Turns a part's keys and pedals into the starts and releases of voices. Audio thread.
#pragma once

#include <bitset>
#include <optional>
#include <span>
#include <vector>

#include "engine/parts/arpeggiator.h"
#include "engine/parts/tuning.h"
#include "engine/parts/waiting_notes.h"

namespace descant {

class Keyboard {
 public:
  Keyboard(InstrumentStack& instruments, Resources& resources);

  Arpeggiator& arpeggiator() { return arpeggiator_; }

  // Whether the note plays a note patch that has no batch yet.
  bool needsSpareBatch(const NoteStart& start) const;

  // If the note's sample is still loading, this keeps the note and returns true.
  bool waitsForSample(const NoteStart& start, Frame now);
  WaitingNotes& waitingNotes() { return waiting_; }

  // There must be room for a lane, and a spare batch if it needs one.
  void press(const NoteStart& start, Frame now);
  void lift(const KeyFilter& keys, Frame now);
  // The same, and no latch holds them.
  void letGo(const KeyFilter& keys, Frame now);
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

  void setMidiTuning(const MidiTuning& tuning) { midiTuning_ = tuning; }
  // Gives the notes that sound the pitch that their keys have now.
  void retune(Frame now);
  // The legato pedal.
  void setLegato(bool isDown) {
    if (std::exchange(isLegato_, isDown) != isDown && mode() == VoiceMode::Poly)
      forgetCoveredKeys();
  }
  // In place of voice/glide, for the notes to come.
  void setPortamento(std::optional<float> seconds) { portamento_ = seconds; }

 private:
  static constexpr std::size_t kCoveredKeys = 32;

  const Patch* notePatchOf(const NoteStart& start) const;
  const Patch* patchOf(const NoteStart& start) const;
  VoiceMode mode() const;
  float pitchOf(float key) const;
  Key keyOf(const NoteStart& start, Frame now) const;
  Lane takeOver(const NoteStart& start, const Key& key, Frame now);
  void liftVoices(const KeyFilter& keys, bool arpeggiatedToo, Frame now);
  Lane pressPartPatch(const Key& key, Frame now);
  void pressNotePatch(const Patch& patch, const NoteStart& start, Key key, Frame now);
  void choke(std::uint8_t group, const Patch& patch, const NoteExtras* extras, Frame now);
  void keyUp(VoiceBatch& batch, Lane lane, Frame now);
  bool fallBack(VoiceBatch& batch, Lane lane, Frame now);
  void fallBackFromSilence(Frame now);
  bool uncover(Frame now);
  void releaseUnheld();
  bool isHeldByPedal(const Voice& voice) const;

  InstrumentStack& instruments_;
  const Timing& timing_;
  WaitingNotes waiting_{timing_};
  AudioRef<const Tuning> tuning_;
  MidiTuning midiTuning_;
  bool isLegato_ = false;
  std::optional<float> portamento_;
  std::optional<float> lastPitch_;
  std::optional<Key> top_;    // it may stay down after its voice has ended
  std::vector<Key> covered_;  // oldest first
  Pedals pedals_;
  Arpeggiator arpeggiator_;
  Frame nextLift_ = kNever;
};

}  // namespace descant
