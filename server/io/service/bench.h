// `descantd bench`: how many voices of typical sounds this machine holds.
#pragma once

#include "engine/units.h"

namespace descant {

// Prints a table, for one thread and for as many as the settings have. Throws BadInput.
void runBench(const EngineSettings& settings, std::size_t period);

}  // namespace descant
