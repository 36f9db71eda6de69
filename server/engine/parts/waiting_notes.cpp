#include "engine/parts/waiting_notes.h"

namespace descant {
namespace {

constexpr std::size_t kMostWaitingNotes = 64;

}  // namespace

WaitingNotes::WaitingNotes(const Timing& timing) : timing_(timing) {
  notes_.reserve(kMostWaitingNotes);
  overrides_.reserve(2 * kVoiceParams);
}

void WaitingNotes::add(const NoteStart& start, const Key& key, const Patch& patch,
                       const SampleSlot& slot) {
  while (notes_.size() == kMostWaitingNotes ||
         overrides_.size() + start.overrides.size() > overrides_.capacity()) {
    notes_.front().slot->countLostNote();
    erase(0, 0);
  }
  overrides_.insert(overrides_.end(), start.overrides.begin(), start.overrides.end());
  notes_.push_back(
      {start, key, start.overrides.size(), &slot, AudioRef(&patch), AudioRef(start.notePatch)});
}

void WaitingNotes::lift(const KeyFilter& keys, Frame now) {
  for (Note& note : notes_) {
    if (!keys(note.key) || note.key.liftAt <= now) continue;
    note.key.liftAt = now;
    note.start.note.seconds =
        static_cast<float>(static_cast<double>(now - note.key.pressedAt) / timing_.rate);
  }
}

void WaitingNotes::clear() {
  notes_.clear();
  overrides_.clear();
}

void WaitingNotes::erase(std::size_t n, std::size_t firstOverride) {
  const auto first = overrides_.begin() + static_cast<std::ptrdiff_t>(firstOverride);
  overrides_.erase(first, first + static_cast<std::ptrdiff_t>(notes_[n].overrides));
  notes_.erase(notes_.begin() + static_cast<std::ptrdiff_t>(n));
}

}  // namespace descant
