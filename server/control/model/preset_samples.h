// The samples that a preset names, and how they get into its patch.
#pragma once

#include <set>

#include "control/files/samples/sample_set.h"
#include "control/model/preset.h"

namespace descant {

using SampleSets = std::map<std::string, SampleSetPointer>;

// sample/name and sample/index, whatever the generator.
SampleChoice sampleChoiceOf(const Preset& preset);

// Its own and those of its kit.
std::set<std::string> sampleSetsOf(const Preset& preset);
// Those that it would play, if they had been found.
std::set<std::string> missingSampleSetsOf(const Preset& preset);

// Brings Preset::sample into line with the generator, the set and the index.
void openSample(Preset& preset);

// Takes these sets in place of those of the same names, and opens their files again. Returns
// whether it now plays other samples.
bool relinkSamples(Preset& preset, const SampleSets& sets);

// The same sound, but no kit, with the sample generator.
std::shared_ptr<const Patch> patchWithSample(Sound sound, SamplePointer sample);

// For a key of a kit: it plays the file to its end, and adds nothing.
std::shared_ptr<const Patch> oneShotPatch(SamplePointer sample);

}  // namespace descant
