// The parameters of the DX7 generator, under dx7/, in the DX7's own units. Those that start out
// otherwise for some copy are in parameters.cpp.
#pragma once

#include <array>

#include "protocol/parameters/parameter_spec.h"

namespace descant::rows {

constexpr ParameterSpec whole(std::string_view name, Range range, float initial,
                              std::string_view description) {
  return {.name = name,
          .kind = Kind::Integer,
          .range = range,
          .initial = initial,
          .description = description};
}

constexpr ParameterSpec toggle(std::string_view name, float initial, std::string_view description) {
  return {.name = name, .kind = Kind::Toggle, .initial = initial, .description = description};
}

inline constexpr auto kDx7 = std::to_array<ParameterSpec>({
    whole("algorithm", {1, 32}, 1, "How the operators are connected"),
    {.name = "feedback", .range = {0, 7}, .description = "Of the algorithm's loop"},
    toggle("sync", 1, "Each note starts the operators at phase 0"),
    whole("transpose", {-24, 24}, 0, "Semitones"),
    whole("pitch/rate/1", {0, 99}, 99, "Speed of the pitch envelope's first stage"),
    whole("pitch/rate/2", {0, 99}, 99, "Of its second"),
    whole("pitch/rate/3", {0, 99}, 99, "Of its third"),
    whole("pitch/rate/4", {0, 99}, 99, "Of its release"),
    whole("pitch/level/1", {0, 99}, 50, "Pitch after the first stage; 50 is the key's"),
    whole("pitch/level/2", {0, 99}, 50, "After the second"),
    whole("pitch/level/3", {0, 99}, 50, "While the key is held"),
    whole("pitch/level/4", {0, 99}, 50, "At the start, and after the release"),
    whole("lfo/speed", {0, 99}, 35, "35 is 5.8 Hz"),
    whole("lfo/delay", {0, 99}, 0, "Before the LFO fades in"),
    whole("lfo/pitch_depth", {0, 99}, 0, "Vibrato"),
    whole("lfo/amp_depth", {0, 99}, 0, "Tremolo"),
    toggle("lfo/sync", 1, "A first key restarts the LFO"),
    whole("lfo/wave", {0, 5}, 0, "Triangle, saw down, saw up, square, sine, sample and hold"),
    whole("pitch_mod", {0, 7}, 3, "How far vibrato can go"),
    {.name = "brightness", .range = {-1, 1}, .description = "Up to 12 dB on every modulator"},
    {.name = "attack", .range = {-1, 1}, .description = "Shortens or lengthens every attack"},
    {.name = "release", .range = {-1, 1}, .description = "Shortens or lengthens every release"},
});

inline constexpr auto kDx7Operator = std::to_array<ParameterSpec>({
    toggle("on", 1, "Whether it plays"),
    {.name = "level", .range = {0, 99}, .description = "Output level; 99 for operator 1 at first"},
    toggle("fixed", 0, "Its frequency is in hertz, and not a ratio"),
    whole("coarse", {0, 31}, 1, "Ratio, where 0 is a half; or 1, 10, 100 or 1000 Hz"),
    {.name = "fine", .range = {0, 99}, .description = "Raises the frequency"},
    {.name = "detune", .range = {-7, 7}, .description = "Slightly raises or lowers it"},
    {.name = "semitones",
     .range = {-48, 48},
     .unit = "semitones",
     .description = "Transposition, which a DX7 does not have"},
    whole("env/rate/1", {0, 99}, 99, "Speed of the envelope's first stage"),
    whole("env/rate/2", {0, 99}, 99, "Of its second"),
    whole("env/rate/3", {0, 99}, 99, "Of its third"),
    whole("env/rate/4", {0, 99}, 99, "Of its release"),
    whole("env/level/1", {0, 99}, 99, "Level after the first stage"),
    whole("env/level/2", {0, 99}, 99, "After the second"),
    whole("env/level/3", {0, 99}, 99, "While the key is held"),
    whole("env/level/4", {0, 99}, 0, "After the release"),
    whole("break_point", {0, 99}, 39, "Key where level scaling starts"),
    whole("left_depth", {0, 99}, 0, "Level scaling below it"),
    whole("right_depth", {0, 99}, 0, "And above it"),
    whole("left_curve", {0, 3}, 0, "-LIN, -EXP, +EXP or +LIN"),
    whole("right_curve", {0, 3}, 0, "The same"),
    whole("rate_scaling", {0, 7}, 0, "How much faster the envelope is on high keys"),
    whole("amp_mod", {0, 3}, 0, "How far tremolo and bias can go"),
    whole("velocity", {0, 7}, 0, "How far velocity sets the level"),
});

// For the wheel, breath, foot and pressure.
inline constexpr auto kDx7Controller = std::to_array<ParameterSpec>({
    whole("range", {0, 99}, 99, "How far it goes"),
    toggle("pitch", 0, "It brings in vibrato"),
    toggle("amp", 0, "It brings in tremolo"),
    toggle("bias", 0, "It swells the operators that have amp_mod"),
});

}  // namespace descant::rows
