#include "control/handlers/note_samples.h"

#include "protocol/bad_input.h"

namespace descant {

NoteSamples::Choice NoteSamples::choose(const PartModel& part, const PresetPointer& preset,
                                        SampleSetPointer set, std::optional<int> index) {
  const Preset& sound = preset ? preset->preset : part.sound;
  if (!set) set = sound.sampleSet;
  if (!set) throw BadInput("sample/index needs a set: give the note or its sound a sample/name");
  Choice choice{preset ? preset->patch : nullptr, std::make_unique<NoteExtras>()};
  if (sound.generator() != GeneratorType::Sample || !sound.kit.empty()) {
    choice.patch = withSampleGenerator(preset ? preset->patch : part.patch());
  }
  choice.extras->sample = set->open(index.value_or(sampleChoiceOf(sound).index));
  return choice;
}

std::shared_ptr<const Patch> NoteSamples::withSampleGenerator(
    const std::shared_ptr<const Patch>& source) {
  for (const Derived& each : derived_) {
    if (each.source.lock() == source) return each.patch;
  }
  Derived& oldest = derived_[next_++ % derived_.size()];
  oldest = {source, patchWithSample(source->sound, nullptr)};
  return oldest.patch;
}

}  // namespace descant
