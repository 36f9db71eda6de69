#include "control/dirt/part_note_patch.h"

namespace descant {
namespace {

constexpr std::size_t kMaxDifferences = 16;

// The part applies these to a note patch anyway, and must not do so twice.
bool isAppliedByPart(ParamId id) {
  return id == param::part<"gain">() || id == param::part<"pan">() || param::kMacro.contains(id) ||
         param::kEffect.contains(id);
}

Sound withoutWhatThePartApplies(Sound sound) {
  const auto initial = initialSoundValues();
  for (ParamId id = 0; id < kSoundParams; ++id) {
    if (isAppliedByPart(id)) sound.values[id] = initial[id];
  }
  std::erase_if(sound.docks, [](const Dock& dock) { return isAppliedByPart(dock.target); });
  return sound;
}

// A free LFO is shared by the voices, so no note can set it.
bool canNoteSet(const Sound& sound, ParamId id) {
  if (id >= kVoiceParams || !kTraits[id].isContinuous || !sound.kit.empty()) return false;
  if (!param::kLfo.contains(id)) return true;
  return sound.values[param::lfo<"retrigger">(param::kLfo.copyOf(id))] != 0;
}

}  // namespace

std::shared_ptr<const Patch> PartNotePatch::follow(const std::shared_ptr<const Patch>& own,
                                                   std::vector<Override>& overrides) {
  if (std::exchange(own_, own) != own) {
    Sound sound = withoutWhatThePartApplies(own->sound);
    if (!notePatch_ || !findDifferences(sound)) {
      notePatch_ = std::make_shared<Patch>(std::move(sound));
      differences_.clear();
    }
  }
  overrides.insert(overrides.begin(), differences_.begin(), differences_.end());
  return notePatch_;
}

// False if notes cannot carry them.
bool PartNotePatch::findDifferences(Sound sound) {
  differences_.clear();
  const Sound& kept = notePatch_->sound;
  for (ParamId id = 0; id < kSoundParams; ++id) {
    if (sound.values[id] == kept.values[id] || !canNoteSet(sound, id)) continue;
    differences_.push_back({id, std::exchange(sound.values[id], kept.values[id])});
  }
  return differences_.size() <= kMaxDifferences && sound == kept;
}

}  // namespace descant
