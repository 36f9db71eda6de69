// Holds a part's keys, and turns them into notes on the beat's grid. Each note has its length from
// the start, so none can hang. Audio thread.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "engine/parts/instrument_stack.h"
#include "engine/parts/note_start.h"
#include "engine/parts/pedals.h"

namespace descant {

class Arpeggiator {
 public:
  Arpeggiator(const InstrumentStack& instruments, Resources& resources, const Pedals& pedals);

  // Not a note with a sound of its own, nor a pattern's event, which has its own rhythm.
  bool takes(const NoteStart& start) const {
    return start.notePatch == nullptr && start.extras == nullptr && mode() != ArpMode::Off;
  }

  // ---- Keys. A lifted one stays while a pedal or the latch holds it.
  void press(const NoteStart& start, Frame now);
  void lift(const KeyFilter& keys);
  void unlatch(const KeyFilter& keys);
  void express(const KeyFilter& keys, Expression kind, float value);
  void catchInSostenuto();
  void dropUnheld();
  void clear() { keys_.clear(); }
  bool holdsDown(const Key& key) const;
  // Whether it has keys, and docks that must be worked out between its notes too.
  bool needsDocks() const { return !keys_.empty() && hasDocks(); }
  bool hasDocks() const;
  // After a change to arp/..., or of the whole sound.
  void followSettings();

  // ---- Time.
  Frame nextStep() const;  // kNever without keys
  // On that frame. The notes are valid until the next call of any function.
  std::span<const NoteStart> step(Frame now);
  // No step is left before that frame.
  void advanceTo(Frame now);
  // The beat has jumped.
  void relocate(Frame now);
  // A dropout has lost these frames.
  void skip(Frame frames);

 private:
  static constexpr std::size_t kMaxKeys = 32, kMaxOverrides = 16;

  struct HeldKey {
    NoteStart start;
    Key key;  // as filters see it
    std::array<Override, kMaxOverrides> overrides{};
    std::uint32_t serial = 0;
    bool isDown = true;
    bool isLatched = false;
    bool isInSostenuto = false;
    bool hasSounded = false;
  };

  // A place in the pattern. It outlasts the keys, so that a change of chord does not stumble.
  struct Place {
    int octave = 0;
    double rank = 0;  // the key, or the order in which it was played

    bool operator<(const Place& other) const {
      return octave != other.octave ? octave < other.octave : rank < other.rank;
    }
  };

  struct Choice {
    HeldKey* held = nullptr;
    Place place;
  };

  const ParameterSet& parameters() const { return instruments_.current().mainBatch().parameters(); }
  ArpMode mode() const { return parameters().as<ArpMode>(param::arp<"mode">()); }
  int octaves() const { return parameters().as<int>(param::arp<"octaves">()); }
  float dockedValue(ParamId id) const;
  double beatsPerStep() const;
  double beatAt(Frame now) const { return resources_.beat.positionAt(now, resources_.timing.rate); }
  double stepAfter(double beat) const;

  void liftKey(HeldKey& held) const;
  void liftDue(Frame now);
  Choice neighbour(bool goesUp);
  Choice choose();
  void addNote(HeldKey& held, int octave, double seconds);

  const InstrumentStack& instruments_;
  Resources& resources_;
  const Pedals& pedals_;
  std::vector<HeldKey> keys_;  // oldest first
  std::vector<NoteStart> notes_;
  std::uint32_t lastSerial_ = 0;

  Frame now_ = 0;
  double doneTo_ = 0;  // the beat up to which steps have been played or let pass
  double lastStep_ = 0;
  std::optional<Frame> lastStepFrame_;
  bool hasLateKeys_ = false;  // for the chord of that step
  std::optional<Place> place_;
  bool goesUp_ = true;
};

}  // namespace descant
