#include "control/dirt/patch_variants.h"

namespace descant {
namespace {

constexpr std::size_t kMaxVariants = 256;

// What the sound loses if the slot becomes a filter of this type.
int costOfTaking(const Sound& sound, std::size_t slot, FilterType type) {
  const auto present = static_cast<FilterType>(sound.values[param::filter<"type">(slot)]);
  if (present == FilterType::Off) return 0;
  return present == type ? 1 : 3;
}

void takeFilterSlot(Sound& sound, std::size_t slot, FilterType type) {
  sound.values[param::filter<"type">(slot)] = static_cast<float>(type);
  sound.values[param::filter<"mix">(slot)] = 1;
  sound.values[param::part<"filter/routing">()] = static_cast<float>(FilterRouting::Serial);
  const ParamId first = param::kFilter.id(slot, 0);
  std::erase_if(sound.docks, [&](const Dock& dock) {
    return dock.target >= first && dock.target < first + param::kFilter.rows.size();
  });
}

PatchVariants::Variant takeFilterSlots(Sound& sound, const PatchVariants::Wanted& wanted) {
  const auto costWithLowpassIn = [&](std::size_t slot) {
    return (wanted.lowpass ? costOfTaking(sound, slot, FilterType::Lowpass) : 0) +
           (wanted.highpass ? costOfTaking(sound, 1 - slot, FilterType::Highpass) : 0);
  };
  PatchVariants::Variant slots;
  if (costWithLowpassIn(1) < costWithLowpassIn(0)) std::swap(slots.lowpassSlot, slots.highpassSlot);
  if (wanted.lowpass) takeFilterSlot(sound, slots.lowpassSlot, FilterType::Lowpass);
  if (wanted.highpass) takeFilterSlot(sound, slots.highpassSlot, FilterType::Highpass);
  return slots;
}

void makeAdsr(Sound& sound) {
  sound.values[param::env<"segments">(0)] = 2;
  sound.values[param::env<"loop/count">(0)] = 0;
  sound.values[param::segment<"level">(0, 0)] = 1;
  sound.values[param::segment<"rate">(0, 1)] = 1;
  std::erase_if(sound.docks, [](const Dock& dock) {
    return dock.target == param::segment<"time">(0, 1) ||
           dock.target == param::segment<"level">(0, 1);
  });
}

}  // namespace

PatchVariants::Variant PatchVariants::variantOf(const std::shared_ptr<const Patch>& patch,
                                                Wanted wanted) {
  if (patch->sound.kit.empty()) wanted.key = 0;
  if (const auto known = variants_.find({patch, wanted}); known != variants_.end()) {
    return known->second;
  }
  Sound sound = patch->sound;
  Variant variant;
  if (sound.kit.empty()) {
    variant = takeFilterSlots(sound, wanted);
    if (wanted.adsr) makeAdsr(sound);
  } else if (auto& drum = sound.kit[wanted.key].patch) {
    variant = variantOf(drum, {wanted.lowpass, wanted.highpass, wanted.adsr});
    drum = variant.patch;
  }
  variant.patch = std::make_shared<Patch>(std::move(sound));
  if (variants_.size() == kMaxVariants) variants_.clear();
  return variants_[{patch, wanted}] = variant;
}

}  // namespace descant
