// A sound, ready for the audio thread. It never changes, and serves any sample rate and any number
// of parts. Building one takes some microseconds.
#pragma once

#include <utility>

#include "dsp/audio_ref.h"
#include "engine/modulation/routing.h"
#include "engine/patch/parameter_traits.h"
#include "engine/patch/sound.h"

namespace descant {

// Whether that value makes a filter a comb.
constexpr bool isComb(ParamId id, float value) {
  return param::kFilter.contains(id) && id == param::filter<"type">(param::kFilter.copyOf(id)) &&
         value == static_cast<float>(FilterType::Comb);
}

class Patch : public RefCounted {
 public:
  explicit Patch(Sound description)
      : Patch(generatorOf(description.generator), std::move(description)) {}
  // With a generator that is not on the list.
  Patch(const Generator& with, Sound&& description)
      : generator(with),
        sound(std::move(description)),
        routing(compileRouting(sound)),
        internalValues(toInternal(sound)) {}

  // Itself, or in a key of its kit.
  bool hasComb() const {
    for (std::size_t n = 0; n < kFilters; ++n) {
      if (isComb(param::filter<"type">(n), sound.values[param::filter<"type">(n)])) return true;
    }
    return std::ranges::any_of(sound.kit,
                               [](const KitKey& key) { return key.patch && key.patch->hasComb(); });
  }

  const Generator& generator;
  const Sound sound;
  const Routing routing;
  const std::array<float, kSoundParams> internalValues;  // see ParameterTraits::internal

 private:
  static std::array<float, kSoundParams> toInternal(const Sound& sound) {
    std::array<float, kSoundParams> values;
    for (ParamId id = 0; id < kSoundParams; ++id)
      values[id] = kTraits[id].internal(sound.values[id]);
    return values;
  }
};

}  // namespace descant
