// A part's notes whose samples are still loading. Each starts as soon as it can, and keeps its
// length. Audio thread.
#pragma once

#include <vector>

#include "engine/parts/note_start.h"
#include "engine/patch/patch.h"
#include "engine/time/timing.h"

namespace descant {

class WaitingNotes {
 public:
  static constexpr float kLongestWait = 0.25F;  // seconds

  explicit WaitingNotes(const Timing& timing);

  bool isEmpty() const { return notes_.empty(); }
  // `slot` is the note's own, or belongs to `patch`. Without room, the oldest notes give way.
  void add(const NoteStart& start, const Key& key, const Patch& patch, const SampleSlot& slot);
  void lift(const KeyFilter& keys, Frame now);
  void clear();

  // Hands over each note whose sample has come, and forgets those that have waited too long.
  template <class Play>
  void playReady(Frame now, Play play) {
    for (std::size_t n = 0, first = 0; n < notes_.size();) {
      Note& note = notes_[n];
      const bool isLoading = note.slot->isLoading();
      if (isLoading && now - note.key.pressedAt < timing_.frames(kLongestWait)) {
        first += note.overrides, ++n;
        continue;
      }
      note.start.overrides = std::span(overrides_).subspan(first, note.overrides);
      isLoading ? note.slot->countLostNote() : play(note.start);
      erase(n, first);
    }
  }

 private:
  struct Note {
    NoteStart start;
    Key key;
    std::size_t overrides;  // how many
    const SampleSlot* slot;
    AudioRef<const Patch> patch, notePatch;
  };

  void erase(std::size_t n, std::size_t firstOverride);

  const Timing& timing_;
  std::vector<Note> notes_;
  std::vector<Override> overrides_;  // of all the notes, in their order
};

}  // namespace descant
