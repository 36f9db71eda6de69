// The LFO that a batch's DX7 voices share, and the controllers that bring it in. Audio thread.
#pragma once

#include "engine/generators/dx7/dx7_state.h"
#include "engine/voice/kernel.h"

namespace descant {

inline constexpr std::size_t kDx7Pressure = 3;  // of the controllers; each voice has its own

inline Dx7Lfo& dx7LfoOf(const Pass& pass) { return pass.shared.rows.generator.as<Dx7Lfo>(); }

// Once a pass, before the voices.
void advanceDx7Lfo(const Pass& pass);

}  // namespace descant
