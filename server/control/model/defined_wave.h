// Waves made from a series or from partials.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "dsp/waves/spectrum.h"
#include "engine/patch/sound.h"
#include "protocol/osc/osc_message.h"

namespace descant {

inline constexpr std::size_t kMaxDefinedWaves = 256;

struct WaveRecipe {
  std::optional<Series> series;  // else the partials
  std::size_t count = 0;
  std::vector<Partial> partials;
  Window window = Window::None;
};

// A wave that a name has led to.
struct NamedWave {
  WavePointer wave;
  std::shared_ptr<const WaveRecipe> recipe;  // of a defined wave
  bool isPrivate = false;                    // defined by a preset, for itself
  std::string fileName;  // of a file: the name that led to it, in the file's own letter case
};

// Indexed by Series and by Window.
std::span<const std::string> seriesNames();
std::span<const std::string> windowNames();

// These throw BadInput.
void checkDefinedWaveName(std::string_view name);
std::size_t toPartialCount(const OscValue& value);
Partial toPartial(const OscValue& number, const OscValue& amplitude, const OscValue& phase);
NamedWave defineWave(WaveRecipe recipe);  // builds the tables, which takes milliseconds

bool isBuiltinWave(std::string_view name);  // in any letter case

}  // namespace descant
