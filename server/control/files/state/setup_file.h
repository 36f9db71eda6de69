// Set-ups: files in the format of the saved state, under a name. These read files, and throw
// BadInput.
#pragma once

#include "control/files/folders.h"
#include "control/files/presets/preset_file.h"
#include "control/model/model.h"

namespace descant {

std::filesystem::path findSetup(const Folders& folders, const std::string& name);

// What it names and cannot be had is left out, with a warning.
SetupPointer readSetup(const Folders& folders, const PresetLookup& lookup, const std::string& name);
SetupPointer readSetupFile(const std::filesystem::path& path, const PresetLookup& lookup);

// For a Document that skips what is unavailable.
PresetLookup failingAsUnavailable(const PresetLookup& lookup);

}  // namespace descant
