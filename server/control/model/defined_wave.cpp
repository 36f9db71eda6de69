#include "control/model/defined_wave.h"

#include <algorithm>
#include <cmath>

#include "control/files/folders.h"
#include "control/model/values.h"
#include "dsp/waves/builtin_waves.h"
#include "dsp/waves/wavetable_builder.h"
#include "protocol/bad_input.h"
#include "protocol/osc/arguments.h"
#include "protocol/text/text.h"

namespace descant {

std::span<const std::string> seriesNames() {
  static const std::vector<std::string> names{"saw", "ramp", "square", "triangle"};
  return names;
}

std::span<const std::string> windowNames() {
  static const std::vector<std::string> names{"none", "lanczos", "cosine"};
  return names;
}

bool isBuiltinWave(std::string_view name) {
  const auto names = builtinWaveNames();
  return std::find(names.begin(), names.end(), lowercase(name)) != names.end();
}

void checkDefinedWaveName(std::string_view name) {
  checkName(name);
  if (isBuiltinWave(name)) throw BadInput("'{}' is the name of a built-in wave", name);
}

std::size_t toPartialCount(const OscValue& value) {
  const double count = std::round(toNumber(value));
  if (count < 0) throw BadInput("the count of partials cannot be negative");
  return static_cast<std::size_t>(std::min<double>(count, kMaxHarmonic));
}

Partial toPartial(const OscValue& number, const OscValue& amplitude, const OscValue& phase) {
  return {static_cast<std::size_t>(toWhole(number, 1, kMaxHarmonic, "a partial's number")),
          toNumber(amplitude), toNumber(phase)};
}

NamedWave defineWave(WaveRecipe recipe) {
  if (!recipe.series && (recipe.partials.empty() || recipe.partials.size() > 2 * kMaxHarmonic)) {
    throw BadInput("a wave has from 1 to {} partials", 2 * kMaxHarmonic);
  }
  const Spectrum spectrum = recipe.series ? spectrumOfSeries(*recipe.series, recipe.count)
                                          : spectrumOfPartials(recipe.partials);
  auto wave =
      std::make_shared<Wave>(Wave{WaveKind::Table, buildWavetable(spectrum, recipe.window)});
  return {std::move(wave), std::make_shared<WaveRecipe>(std::move(recipe))};
}

}  // namespace descant
