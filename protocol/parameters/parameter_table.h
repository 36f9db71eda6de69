// Every parameter, declared once. OSC dispatch, docks, presets, OSCQuery and the reference page
// all derive from these rows. A range that is left out is 0..1, an initial value 0. A generator
// has its rows in a file of its own.
#pragma once

#include <array>

#include "protocol/parameters/dx7_table.h"
#include "protocol/parameters/operator_table.h"
#include "protocol/parameters/sample_table.h"

namespace descant::rows {

inline constexpr auto kVoice = std::to_array<ParameterSpec>({
    {.name = "level", .initial = 1, .description = "Level of the voice"},
    {.name = "pan", .range = {-1, 1}, .description = "Position of the voice"},
    {.name = "pitch", .range = {-48, 48}, .unit = "semitones", .description = "Transposition"},
    {.name = "velocity", .initial = 1, .description = "How far velocity sets loudness"},
    {.name = "mode",
     .kind = Kind::Choice,
     .choices = "poly mono legato",
     .description = "One voice a note, or one in all"},
    {.name = "glide",
     .range = {0, 10},
     .scale = Scale::Curved,
     .unit = "s",
     .description = "Time to slide from the last note"},
    {.name = "bend_range",
     .range = {0, 48},
     .initial = 2,
     .unit = "semitones",
     .description = "Pitch change at full bend"},
    {.name = "oversample",
     .kind = Kind::PowerOfTwo,
     .range = {1, 4},
     .initial = 1,
     .description = "Multiple of the sample rate that the voice runs at"},
    {.name = "one_shot",
     .kind = Kind::Toggle,
     .description = "A note plays all of envelope 1, however short it is"},
});

inline constexpr auto kNoise = std::to_array<ParameterSpec>({
    {.name = "level", .description = "Level of the noise"},
    {.name = "color",
     .kind = Kind::Choice,
     .choices = "white pink red blue violet",
     .description = "Slope of the spectrum"},
});

inline constexpr auto kFilter = std::to_array<ParameterSpec>({
    {.name = "type",
     .kind = Kind::Choice,
     .choices = "off lowpass highpass bandpass notch allpass peak lowshelf highshelf",
     .description = "Response"},
    {.name = "cutoff",
     .range = {20, 20000},
     .initial = 1000,
     .scale = Scale::Logarithmic,
     .unit = "Hz",
     .description = "Cutoff or centre frequency"},
    {.name = "q",
     .range = {0.1F, 40},
     .initial = 0.7071F,
     .scale = Scale::Logarithmic,
     .description = "Resonance"},
    {.name = "gain",
     .range = {-24, 24},
     .unit = "dB",
     .description = "Gain of the peak and shelf types"},
    {.name = "mix", .initial = 1, .description = "Share of filtered sound"},
});

inline constexpr auto kEnvelope = std::to_array<ParameterSpec>({
    {.name = "delay",
     .range = {0, 60},
     .scale = Scale::Curved,
     .unit = "s",
     .description = "Wait before the first segment"},
    {.name = "segments",
     .kind = Kind::Integer,
     .range = {1, 8},
     .initial = 2,
     .description = "Segments in use"},
    {.name = "loop/start",
     .kind = Kind::Integer,
     .range = {1, 8},
     .initial = 1,
     .description = "First segment of the loop"},
    {.name = "loop/end",
     .kind = Kind::Integer,
     .range = {1, 8},
     .initial = 2,
     .description = "Last segment of the loop"},
    {.name = "loop/count",
     .kind = Kind::Integer,
     .range = {-1, 65535},
     .description = "Extra passes; -1 loops until release"},
    {.name = "release",
     .range = {0, 60},
     .initial = 0.05F,
     .scale = Scale::Curved,
     .unit = "s",
     .description = "Release time"},
    {.name = "release_rate",
     .range = {-10, 10},
     .initial = 1,
     .description = "Curve of the release"},
});

inline constexpr auto kSegment = std::to_array<ParameterSpec>({
    {.name = "time",
     .range = {0, 60},
     .initial = 0.005F,
     .scale = Scale::Curved,
     .unit = "s",
     .description = "Length"},
    {.name = "level", .initial = 1, .description = "Level at its end"},
    {.name = "rate",
     .range = {-10, 10},
     .initial = 1,
     .description = "Curve: 1 is a line, 0 a step, negative a fast start"},
    {.name = "wobble", .description = "Depth of a sine added across it"},
    {.name = "cycles", .range = {0, 64}, .initial = 1, .description = "Cycles of the wobble"},
});

inline constexpr auto kLfo = std::to_array<ParameterSpec>({
    {.name = "wave", .kind = Kind::Wave, .description = "Waveform, random or steps"},
    {.name = "wave2", .kind = Kind::Wave, .description = "Waveform to crossfade to"},
    {.name = "crossfade", .description = "Share of the second waveform"},
    {.name = "crossfade_law",
     .kind = Kind::Choice,
     .choices = "linear sine sqrt",
     .description = "Law of the crossfade"},
    {.name = "rate",
     .range = {0, 100},
     .initial = 1,
     .scale = Scale::Curved,
     .unit = "Hz",
     .description = "Frequency"},
    {.name = "sync",
     .range = {0, 64},
     .scale = Scale::Curved,
     .unit = "beats",
     .description = "Length of a cycle; 0 follows the rate"},
    {.name = "phase", .unit = "cycles", .description = "Added to the phase"},
    {.name = "amp", .initial = 1, .description = "Amplitude"},
    {.name = "retrigger",
     .kind = Kind::Toggle,
     .initial = 1,
     .description = "Restarted by each note, or free and shared"},
    {.name = "steps",
     .kind = Kind::Levels,
     .range = {-1, 1},
     .description = "Levels that the steps wave plays in one cycle"},
    {.name = "smooth", .description = "Share of a step or random value spent sliding to it"},
});

inline constexpr auto kPart = std::to_array<ParameterSpec>({
    {.name = "gain", .range = {0, 2}, .initial = 0.25F, .description = "Gain of the part"},
    {.name = "pan", .range = {-1, 1}, .description = "Balance of the part"},
    {.name = "pan_law",
     .kind = Kind::Choice,
     .initial = 1,
     .choices = "linear sine sqrt",
     .description = "Law of voice/pan"},
    {.name = "algorithm",
     .kind = Kind::Integer,
     .range = {0, 11},
     .description = "How the operators are connected"},
    {.name = "filter/routing",
     .kind = Kind::Choice,
     .choices = "serial parallel",
     .description = "How the filters are connected"},
    {.name = "generator",
     .kind = Kind::Choice,
     .choices = "operators sample dx7",
     .description = "What makes a voice's raw sound"},
});

inline constexpr auto kMacro = std::to_array<ParameterSpec>({
    {.name = "", .range = {-1, 1}, .description = "A free control, for docks"},
});

inline constexpr auto kEffect = std::to_array<ParameterSpec>({
    {.name = "type",
     .kind = Kind::Choice,
     .choices = "off delay echo flanger chorus schroeder reverb",
     .description = "Effect"},
    {.name = "mix", .initial = 0.3F, .description = "Share of effect sound"},
    {.name = "time",
     .range = {0, 30},
     .initial = 0.3F,
     .scale = Scale::Curved,
     .unit = "s",
     .description = "Delay (4 s at most), or a reverb's RT60"},
    {.name = "sync",
     .range = {0, 64},
     .scale = Scale::Curved,
     .unit = "beats",
     .description = "Time in beats; 0 follows the time"},
    {.name = "feedback", .initial = 0.3F, .description = "Feedback of the echo and flanger"},
    {.name = "damping", .description = "Loss of highs on each pass"},
    {.name = "pingpong", .description = "How far echoes alternate sides"},
    {.name = "rate",
     .range = {0, 20},
     .initial = 0.5F,
     .scale = Scale::Curved,
     .unit = "Hz",
     .description = "Sweep rate"},
    {.name = "depth", .initial = 0.5F, .description = "Sweep depth"},
});

inline constexpr auto kMidi = std::to_array<ParameterSpec>({
    {.name = "channel",
     .kind = Kind::Integer,
     .range = {0, 16},
     .description = "Channel listened to, at first the part's number; 0 is none"},
    {.name = "key_low",
     .kind = Kind::Integer,
     .range = {0, 127},
     .description = "Lowest key played"},
    {.name = "key_high",
     .kind = Kind::Integer,
     .range = {0, 127},
     .initial = 127,
     .description = "Highest key played"},
    {.name = "transpose",
     .kind = Kind::Integer,
     .range = {-48, 48},
     .unit = "semitones",
     .description = "Added to each key that is played"},
    {.name = "velocity_low",
     .kind = Kind::Integer,
     .range = {1, 127},
     .initial = 1,
     .description = "Lowest velocity played"},
    {.name = "velocity_high",
     .kind = Kind::Integer,
     .range = {1, 127},
     .initial = 127,
     .description = "Highest velocity played"},
    {.name = "programs",
     .kind = Kind::Toggle,
     .initial = 1,
     .description = "Follows program changes"},
});

inline constexpr ParameterSpec kFader{.name = "level",
                                      .range = {0, 4},
                                      .initial = 1,
                                      .scale = Scale::Curved,
                                      .description = "Fader: a factor on all of its sound"};
inline constexpr ParameterSpec kOutput{
    .name = "output",
    .kind = Kind::Integer,
    .range = {1, 16},
    .initial = 1,
    .description = "Pair of outputs; one that does not exist means the first"};

inline constexpr auto kMixer = std::to_array<ParameterSpec>({
    kFader,
    {.name = "pan", .range = {-1, 1}, .description = "Balance; -1 silences the right"},
    {.name = "mute", .kind = Kind::Toggle, .description = "Silences the part and its sends"},
    {.name = "solo", .kind = Kind::Toggle, .description = "Silences the parts without it"},
    {.name = "inserts",
     .kind = Kind::Toggle,
     .initial = 1,
     .description = "Off bypasses the preset's own reverbs and echoes"},
    kOutput,
});

inline constexpr auto kSend = std::to_array<ParameterSpec>({
    {.name = "", .description = "Share sent to that bus, after level and pan"},
});

inline constexpr auto kBus = std::to_array<ParameterSpec>({kFader, kOutput});

inline constexpr auto kServer = std::to_array<ParameterSpec>({
    {.name = "tempo",
     .range = {10, 1000},
     .initial = 120,
     .scale = Scale::Logarithmic,
     .unit = "bpm",
     .description = "Tempo of everything that is synced"},
    {.name = "master/gain", .range = {0, 2}, .initial = 1, .description = "Gain of the output"},
    {.name = "master/limiter",
     .kind = Kind::Toggle,
     .initial = 1,
     .description = "Keeps the output within full scale"},
    {.name = "master/dc_block",
     .kind = Kind::Toggle,
     .initial = 1,
     .description = "Removes any constant offset"},
});

}  // namespace descant::rows
