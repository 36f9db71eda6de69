// Set-ups in their folders. All of this is slow, and throws BadInput. Any thread.
#pragma once

#include "control/files/folders.h"
#include "control/files/presets/preset_file.h"
#include "control/model/model.h"

namespace descant {

std::filesystem::path findSetup(const Folders& folders, const std::string& name);

// A damaged file is refused whole. What it names in vain is left out, with a warning.
SetupPointer readSetup(const Folders& folders, const PresetLookup& lookup, const std::string& name);

// In the state folder. Both keep the last version as NAME.toml.bak.
void saveSetup(const Folders& folders, const std::string& name, Model model);
void removeSetup(const Folders& folders, const std::string& name);

}  // namespace descant
