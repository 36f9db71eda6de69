// The parameters of the sample generator, under sample/.
#pragma once

#include <array>

#include "protocol/parameters/parameter_spec.h"

namespace descant::rows {

inline constexpr auto kSample = std::to_array<ParameterSpec>({
    {.name = "name", .kind = Kind::SampleSet, .description = "Set of samples"},
    {.name = "index",
     .kind = Kind::Integer,
     .range = {-32768, 32767},
     .description = "File of the set, from 0; it wraps"},
    {.name = "root",
     .range = {0, 127},
     .initial = 60,
     .description = "Note that plays it at its own speed"},
    {.name = "begin", .description = "Where it starts, as a share of its length"},
    {.name = "end", .initial = 1, .description = "Where it ends"},
    {.name = "speed",
     .range = {-16, 16},
     .initial = 1,
     .description = "Factor on the rate; negative plays from the end back"},
    {.name = "mode",
     .kind = Kind::Choice,
     .choices = "gate once loop",
     .description = "Released with the key, played out, or looped"},
    {.name = "loop/start", .description = "Start of the loop; 0 is the file's own, if it has one"},
    {.name = "loop/end",
     .initial = 1,
     .description = "End of the loop; 1 is the file's own, if it has one"},
    {.name = "loop/fade",
     .initial = 0.005F,
     .scale = Scale::Curved,
     .unit = "s",
     .description = "Crossfade at the loop's seam"},
});

}  // namespace descant::rows
