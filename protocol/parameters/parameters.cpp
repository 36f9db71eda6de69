#include "protocol/parameters/parameters.h"

#include <fmt/core.h>

#include <cmath>
#include <sstream>
#include <unordered_map>

#include "protocol/osc/address.h"

namespace descant {
namespace {

constexpr double kCurvePower = 4;  // half a fader's travel covers a sixteenth of the range

template <class Prefix>
void addFamily(std::vector<Parameter>& all, const param::Family& family, Prefix prefixOf) {
  for (std::size_t copy = 0; copy < family.copies; ++copy) {
    for (std::size_t row = 0; row < family.rows.size(); ++row) {
      Parameter& parameter = all[family.id(copy, row)];
      parameter = {family.rows[row], family.id(copy, row)};
      parameter.address = std::string(prefixOf(copy)).append(parameter.name);
      std::istringstream words{std::string(parameter.choices)};
      for (std::string word; words >> word;) parameter.choiceNames.push_back(word);
      if (parameter.kind == ValueKind::Choice) {
        parameter.range.max = static_cast<float>(parameter.choiceNames.size() - 1);
      }
    }
  }
}

// A bus returns only its effects' sound. The first three are ready for use.
void setBusDefaults(std::vector<Parameter>& all) {
  const auto set = [&](std::size_t bus, ParamId id, auto value) {
    all[param::busFx(bus, id)].initial = static_cast<float>(value);
  };
  for (std::size_t bus = 0; bus < kBuses; ++bus) {
    for (std::size_t n = 0; n < kEffectSlots; ++n) set(bus, param::fx<"mix">(n), 1);
  }
  set(0, param::fx<"type">(0), EffectType::Reverb);
  set(0, param::fx<"time">(0), 2);
  set(1, param::fx<"type">(0), EffectType::Chorus);
  set(2, param::fx<"type">(0), EffectType::Echo);
  set(2, param::fx<"sync">(0), 0.75);
}

// The DX7's INIT VOICE, and a use for each controller.
void setDx7Defaults(std::vector<Parameter>& all) {
  for (const ParamId id : {param::dx7Controller<"pitch">(0), param::dx7Controller<"bias">(1),
                           param::dx7Controller<"amp">(2), param::dx7Controller<"pitch">(3)}) {
    all[id].initial = 1;
  }
  all[param::dx7Controller<"range">(3)].initial = 50;
  all[param::dx7Op<"level">(0)].initial = 99;
}

std::vector<Parameter> expandTable() {
  const auto fixed = [](const char* prefix) { return [=](std::size_t) { return prefix; }; };
  const auto numbered = [](const char* name) {
    return [=](std::size_t n) { return fmt::format("{}/{}/", name, n + 1); };
  };
  std::vector<Parameter> all(kAllParams);
  addFamily(all, param::kVoice, fixed("voice/"));
  addFamily(all, param::kOperator, [](std::size_t n) { return fmt::format("op/{}/", "abcd"[n]); });
  addFamily(all, param::kSample, fixed("sample/"));
  addFamily(all, param::kDx7, fixed("dx7/"));
  addFamily(all, param::kDx7Operator, numbered("dx7/op"));
  addFamily(all, param::kDx7Controller, [](std::size_t n) {
    return std::array{"dx7/wheel/", "dx7/breath/", "dx7/foot/", "dx7/pressure/"}[n];
  });
  addFamily(all, param::kNoise, fixed("noise/"));
  addFamily(all, param::kFilter, numbered("filter"));
  addFamily(all, param::kEnvelope, numbered("env"));
  addFamily(all, param::kSegment, [](std::size_t n) {
    return fmt::format("env/{}/seg/{}/", n / kSegments + 1, n % kSegments + 1);
  });
  addFamily(all, param::kLfo, numbered("lfo"));
  addFamily(all, param::kPart, fixed(""));
  addFamily(all, param::kMacro, [](std::size_t n) { return fmt::format("macro/{}", n + 1); });
  addFamily(all, param::kLabel, fixed(""));
  addFamily(all, param::kMacroName,
            [](std::size_t n) { return fmt::format("macro_name/{}", n + 1); });
  addFamily(all, param::kArp, fixed("arp/"));
  addFamily(all, param::kEffect, numbered("fx"));
  addFamily(all, param::kMidi, fixed("midi/"));
  addFamily(all, param::kMixer, fixed("mixer/"));
  addFamily(all, param::kSend, [](std::size_t n) { return fmt::format("mixer/send/{}", n + 1); });
  addFamily(all, param::kServer, fixed(""));
  addFamily(all, param::kBus, numbered("bus"));
  addFamily(all, param::kBusEffect, [](std::size_t n) {
    return fmt::format("bus/{}/fx/{}/", n / kEffectSlots + 1, n % kEffectSlots + 1);
  });
  setBusDefaults(all);
  setDx7Defaults(all);
  for (std::size_t n = 0; n < kEnvelopes; ++n) {
    all[param::segment<"time">(n, 0)].alias = fmt::format("env/{}/attack", n + 1);
    all[param::segment<"time">(n, 1)].alias = fmt::format("env/{}/decay", n + 1);
    all[param::segment<"level">(n, 1)].alias = fmt::format("env/{}/sustain", n + 1);
  }
  return all;
}

}  // namespace

float Parameter::constrain(double value) const {
  if (kind == ValueKind::Toggle) return std::round(std::max(value, 0.0)) != 0 ? 1 : 0;
  value = std::clamp<double>(value, range.min, range.max);
  switch (kind) {
    case ValueKind::Integer:
    case ValueKind::Choice:
      return static_cast<float>(std::round(value));
    case ValueKind::OddInteger:
      return static_cast<float>(2 * std::floor(value / 2) + 1);
    case ValueKind::PowerOfTwo:
      return static_cast<float>(std::exp2(std::round(std::log2(value))));
    default:
      return static_cast<float>(value);
  }
}

float Parameter::fromNormal(double normal) const {
  normal = std::clamp(normal, 0.0, 1.0);
  if (scale == Scale::Logarithmic) {
    return constrain(range.min * std::pow(double{range.max} / range.min, normal));
  }
  if (scale == Scale::Curved) normal = std::pow(normal, kCurvePower);
  return constrain(std::lerp(double{range.min}, double{faderRange().max}, normal));
}

float Parameter::toNormal(float value) const {
  if (scale == Scale::Logarithmic) {
    return static_cast<float>(std::log(double{value} / range.min) /
                              std::log(double{range.max} / range.min));
  }
  const double normal =
      std::min(1.0, (double{value} - range.min) / (double{faderRange().max} - range.min));
  return static_cast<float>(scale == Scale::Curved ? std::pow(normal, 1 / kCurvePower) : normal);
}

std::span<const Parameter> parameters() {
  static const std::vector<Parameter> all = expandTable();
  return all;
}

const Parameter* findParameter(std::string_view address) {
  static const auto byAddress = [] {
    std::unordered_map<std::string_view, const Parameter*> map;
    for (const Parameter& parameter : parameters()) {
      map[parameter.address] = &parameter;
      if (!parameter.alias.empty()) map[parameter.alias] = &parameter;
    }
    return map;
  }();
  if (address.starts_with('/')) address.remove_prefix(1);
  const auto found = byAddress.find(address);
  return found == byAddress.end() ? nullptr : found->second;
}

std::string fullAddress(std::size_t part, const Parameter& parameter) {
  if (parameter.id >= kPartParams) return "/" + parameter.address;
  return partPrefix(part) + "/" + parameter.address;
}

}  // namespace descant
