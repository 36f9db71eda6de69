#pragma once

#include <bitset>
#include <optional>
#include <span>
#include <vector>

#include "engine/parts/instrument_stack.h"
#include "engine/parts/tuning.h"

namespace descant {

// A note on its way to a voice.
struct Strike {
  NoteOn note;
  SourceId source = kAnonymousSource;
  std::uint8_t channel = kNoChannel;
  std::span<const Override> overrides = {};
  const Patch* guest = nullptr;
};

// Keys that match every field that is given.
struct KeyFilter {
  std::optional<float> note = {};
  std::optional<SourceId> source = {};
  std::optional<std::uint8_t> channel = {};
  bool isUntimed = false;  // leaves out notes that will release themselves

  bool operator()(const Key& key) const;
};

enum class Pedal : std::uint8_t { Sustain, Sostenuto };

// Turns a part's keys and pedals into the starts and releases of voices. Audio thread.
class Keyboard {
 public:
  Keyboard(StripStack& strips, const Timing& timing);

  // Whether it plays a guest patch, its own or a kit's, that has no bank yet.
  bool needsSpareBank(const Strike& strike) const;

  // There must be room for a lane, and a spare bank if it needs one.
  void press(const Strike& strike, Frame now);
  void lift(const KeyFilter& keys, Frame now);
  void liftDespitePedals(Frame now);
  void express(const KeyFilter& keys, Expression kind, float value, Frame now);

  // A pedal is lifted by anyone, but a source that leaves only takes its own foot off.
  void setPedal(Pedal pedal, bool isDown, SourceId source);
  void releaseSource(SourceId source, Frame now);

  // Lifts the keys whose time is up.
  Frame nextLift() const { return nextLift_; }
  void liftDue(Frame now);

  // Brings the ends of timed notes forward by the frames that a dropout has lost.
  void skip(Frame frames, Frame now);

  // Whether a timed key will give the single voice back to a covered one, even out of silence.
  bool awaitsFallBack() const { return !covered_.empty() && top_ && top_->liftAt != kNever; }
  // So that a single voice does not fall back on keys from before.
  void forgetCoveredKeys() {
    covered_.clear();
    top_.reset();
  }

  void setTuning(const Tuning* tuning) { tuning_ = Held(tuning); }

  // In place of voice/glide, for the notes to come.
  void setPortamento(std::optional<float> seconds) { portamento_ = seconds; }

 private:
  static constexpr std::size_t kCoveredKeys = 32;

  const Patch* guestOf(const Strike& strike) const;
  Key keyOf(const Strike& strike, Frame now) const;
  Lane pressOwn(const Key& key, Frame now);
  void pressGuest(const Patch& patch, const Strike& strike, Key key, Frame now);
  void choke(std::uint8_t group, Frame now);
  void keyUp(Bank& bank, Lane lane, Frame now);
  bool fallBack(Bank& bank, Lane lane, Frame now);
  void fallBackFromSilence(Frame now);
  bool uncover(Frame now);
  void releaseUnheld();
  bool isHeldByPedal(const Voice& voice) const;

  StripStack& strips_;
  const Timing& timing_;
  Held<const Tuning> tuning_;
  std::optional<float> portamento_;
  std::optional<float> lastPitch_;
  std::optional<Key> top_;  // the single voice's key, which may stay down after the voice has ended
  std::vector<Key> covered_;  // still down under a single voice's key, oldest first
  std::bitset<kSources> sustain_, sostenuto_;
  Frame nextLift_ = kNever;
};

}  // namespace descant
