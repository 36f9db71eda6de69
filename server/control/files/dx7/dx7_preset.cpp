#include "control/files/dx7/dx7_preset.h"

#include <cmath>

namespace descant {
namespace {

// Puts the median voice of Yamaha's banks at the loudness of the factory sounds.
constexpr float kDx7Gain = 0.2F;

constexpr std::size_t kBytesOfOperator = 21;

// The parameter of each byte. The last operator comes first.
constexpr auto kDx7Layout = [] {
  using namespace param;
  std::array<ParamId, kDx7NameStart> ids{};
  auto* out = ids.data();
  const auto addFour = [&](ParamId first) {
    for (ParamId n = 0; n < 4; ++n) *out++ = first + n;
  };
  for (std::size_t op = kDx7Operators; op-- > 0;) {
    addFour(dx7Op<"env/rate/1">(op));
    addFour(dx7Op<"env/level/1">(op));
    for (const ParamId id :
         {dx7Op<"break_point">(op), dx7Op<"left_depth">(op), dx7Op<"right_depth">(op),
          dx7Op<"left_curve">(op), dx7Op<"right_curve">(op), dx7Op<"rate_scaling">(op),
          dx7Op<"amp_mod">(op), dx7Op<"velocity">(op), dx7Op<"level">(op), dx7Op<"fixed">(op),
          dx7Op<"coarse">(op), dx7Op<"fine">(op), dx7Op<"detune">(op)}) {
      *out++ = id;
    }
  }
  addFour(param::dx7<"pitch/rate/1">());
  addFour(param::dx7<"pitch/level/1">());
  for (const ParamId id :
       {param::dx7<"algorithm">(), param::dx7<"feedback">(), param::dx7<"sync">(),
        param::dx7<"lfo/speed">(), param::dx7<"lfo/delay">(), param::dx7<"lfo/pitch_depth">(),
        param::dx7<"lfo/amp_depth">(), param::dx7<"lfo/sync">(), param::dx7<"lfo/wave">(),
        param::dx7<"pitch_mod">(), param::dx7<"transpose">()}) {
    *out++ = id;
  }
  return ids;
}();
static_assert(kDx7Layout[kDx7Operators * kBytesOfOperator] == param::dx7<"pitch/rate/1">() &&
              kDx7Layout.back() == param::dx7<"transpose">());

}  // namespace

// A byte counts from its parameter's lowest value, and has only the bits that its range needs.
Dx7Value valueOfDx7Byte(std::size_t index, std::uint8_t byte) {
  const Parameter& parameter = parameters()[kDx7Layout[index]];
  const auto span = static_cast<unsigned>(parameter.range.max - parameter.range.min);
  const unsigned bits = span > 31 ? 0x7F : std::bit_ceil(span + 1) - 1;
  return {parameter.id, parameter.constrain(parameter.range.min + static_cast<float>(byte & bits))};
}

Preset presetOfDx7Voice(const Dx7Voice& voice) {
  Preset preset;
  preset.description = nameOf(voice);
  preset.lacksDx7Controllers = true;
  for (std::size_t index = 0; index < kDx7NameStart; ++index) {
    const auto [id, value] = valueOfDx7Byte(index, voice[index]);
    preset.values[id] = value;
  }
  preset.values[param::part<"generator">()] = static_cast<float>(GeneratorType::Dx7);
  preset.values[param::part<"gain">()] = kDx7Gain;

  // The operators shape and end the note. After a release, envelope 1 stays within 0.01 dB for 30
  // s.
  preset.values[param::voice<"velocity">()] = 0;
  preset.values[param::segment<"time">(0, 0)] = 0;
  for (const ParamId id : {param::env<"release">(0), param::env<"release_rate">(0)}) {
    preset.values[id] = parameters()[id].range.max;
  }

  ModSource macro = source::kFirstMacro;
  for (const ParamId id :
       {param::dx7<"brightness">(), param::dx7<"attack">(), param::dx7<"release">()}) {
    preset.docks.push_back({.target = id, .items = {{.source = macro++, .depth = 1}}});
  }
  return preset;
}

Dx7Voice dx7VoiceOf(const Preset& preset, std::string_view name) {
  Dx7Voice voice;
  for (std::size_t index = 0; index < kDx7NameStart; ++index) {
    const ParamId id = kDx7Layout[index];
    voice[index] =
        static_cast<std::uint8_t>(std::lround(preset.values[id] - parameters()[id].range.min));
  }
  if (!preset.description.empty() && preset.description.size() <= kDx7NameBytes) {
    name = preset.description;
  }
  for (std::size_t n = 0; n < kDx7NameBytes; ++n) {
    const auto byte = static_cast<std::uint8_t>(n < name.size() ? name[n] : ' ');
    voice[kDx7NameStart + n] = byte < 0x80 ? byte : '?';
  }
  return voice;
}

}  // namespace descant
