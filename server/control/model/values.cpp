#include "control/model/values.h"

#include <fmt/format.h>

#include <cmath>

#include "control/files/folders.h"
#include "control/model/defined_wave.h"
#include "protocol/bad_input.h"
#include "protocol/midi/midi_controllers.h"
#include "protocol/osc/arguments.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

std::string toWaveName(const Parameter& parameter, const OscValue& value) {
  std::string name = toText(value);
  checkName(name);
  if (!isBuiltinWave(name)) return name;
  name = lowercase(name);
  if (const char* only = onlyUseOfWave(parameter, name)) {
    throw BadInput("the wave '{}' is only for {}", name, only);
  }
  return name;
}

std::string toLabel(const Parameter& parameter, const OscValue& value) {
  std::string text(trim(toText(value)));
  if (text.size() > kMaxLabelBytes) {
    throw BadInput("{} takes texts of up to {} bytes", parameter.address, kMaxLabelBytes);
  }
  if (printable(text) != text) throw BadInput("'{}' is not plain text in UTF-8", printable(text));
  return text;
}

std::vector<OscValue> toLabels(const Parameter& parameter, std::span<const OscValue> values) {
  if (parameter.kind == ValueKind::Label) {
    if (values.size() != 1) throw BadInput("{} takes one text", parameter.address);
    return {toLabel(parameter, values[0])};
  }
  if (values.size() > kMaxLabels)
    throw BadInput("{} takes at most {}", parameter.address, kMaxLabels);
  std::vector<OscValue> list;
  for (const OscValue& value : values) {
    if (std::string text = toLabel(parameter, value); !text.empty())
      list.emplace_back(std::move(text));
  }
  return list;
}

}  // namespace

const char* onlyUseOfWave(const Parameter& parameter, std::string_view name) {
  const bool isLfo = param::kLfo.contains(parameter.id);
  if (name == "random" || name == "steps") return isLfo ? nullptr : "LFOs";
  const bool isOperatorsWave = !isLfo && parameter.kind == ValueKind::Wave;
  return name != "sequence" || isOperatorsWave ? nullptr : "an operator's wave";
}

std::string didYouMean(std::string_view typo, std::span<const std::string> known) {
  const std::string near = nearest(typo, known);
  return near.empty() ? near : fmt::format("; did you mean '{}'?", near);
}

std::span<const std::string> parameterAddresses() {
  static const std::vector<std::string> addresses = [] {
    std::vector<std::string> all;
    for (const Parameter& parameter : parameters()) {
      all.push_back(parameter.address);
      if (!parameter.alias.empty()) all.push_back(parameter.alias);
    }
    return all;
  }();
  return addresses;
}

std::size_t toChoice(const OscValue& value, std::span<const std::string> names,
                     std::string_view what) {
  if (const auto number = asNumber(value)) {
    const double index = std::round(*number);
    if (index >= 0 && index < static_cast<double>(names.size())) {
      return static_cast<std::size_t>(index);
    }
  } else if (const auto* text = std::get_if<std::string>(&value)) {
    const auto found = std::find(names.begin(), names.end(), lowercase(trim(*text)));
    if (found != names.end()) return found - names.begin();
  }
  throw BadInput("{} is one of {}, not {}", what, fmt::join(names, ", "),
                 printable(describe(value)));
}

int toWhole(const OscValue& value, int least, int most, std::string_view what) {
  const double whole = std::round(toNumber(value));
  if (whole < least || whole > most) {
    throw BadInput("{} is from {} to {}, not {}", what, least, most, whole);
  }
  return static_cast<int>(whole);
}

const Parameter& toParameter(const OscValue& value) {
  const std::string name = toText(value);
  if (const Parameter* parameter = findParameter(lowercase(name))) return *parameter;
  throw BadInput("unknown parameter '{}'{}", printable(name),
                 didYouMean(name, parameterAddresses()));
}

const Parameter& toMappable(const OscValue& value) {
  const Parameter& parameter = toParameter(value);
  if (!parameter.isNumber()) {
    throw BadInput("{} is not a number, so no controller can set it", parameter.address);
  }
  return parameter;
}

std::uint8_t toController(const OscValue& value) {
  return toWhole(value, 0, cc::kSoundOff - 1, "a controller");
}

KnobMode toKnobMode(const OscValue& value, std::uint8_t controller) {
  const auto mode = static_cast<KnobMode>(toChoice(value, knobModeNames(), "mode"));
  if (mode == KnobMode::Fine && controller >= cc::kFineOffset) {
    throw BadInput("a fine pair is named by its coarse controller, from 0 to 31, not {}",
                   controller);
  }
  return mode;
}

ModSource toModSource(const OscValue& value) {
  const std::string name = toText(value);
  if (const auto found = findModSource(name)) return *found;
  throw BadInput("unknown source '{}'{}", printable(name), didYouMean(name, modSourceNames()));
}

float toParameterValue(const Parameter& parameter, const OscValue& value) {
  const auto* text = std::get_if<std::string>(&value);
  if (text && !asNumber(value)) {
    if (parameter.kind == ValueKind::Choice) {
      return static_cast<float>(toChoice(value, parameter.choiceNames, parameter.address));
    }
    if (parameter.kind == ValueKind::Toggle) {
      static const std::vector<std::string> kWords{"off", "on", "false", "true"};
      return static_cast<float>(toChoice(value, kWords, parameter.address) % 2);
    }
    if (parameter.address.starts_with("midi/key_")) return parameter.constrain(toNote(value));
  }
  return parameter.constrain(toNumber(value));
}

std::string toSampleSetName(const OscValue& value) {
  std::string name = toText(value);
  if (!name.empty()) checkName(name);
  return name;
}

std::vector<OscValue> toParameterList(const Parameter& parameter,
                                      std::span<const OscValue> values) {
  if (parameter.kind >= ValueKind::Label) return toLabels(parameter, values);
  if (parameter.kind == ValueKind::SampleSet) {
    if (values.size() != 1) throw BadInput("{} takes the name of one set", parameter.address);
    return {toSampleSetName(values[0])};
  }
  const bool isSequence = parameter.kind == ValueKind::Sequence;
  if (parameter.kind == ValueKind::Wave && values.size() != 1) {
    throw BadInput("{} takes the name of one wave", parameter.address);
  }
  if (isSequence && values.size() % 2 != 0) {
    throw BadInput("{} takes pairs of a wave and milliseconds", parameter.address);
  }
  if (values.size() > (isSequence ? 2 : 1) * kMaxSteps) {
    throw BadInput("{} takes at most {} steps", parameter.address, kMaxSteps);
  }
  std::vector<OscValue> list;
  for (const OscValue& value : values) {
    if (parameter.kind == ValueKind::Wave || (isSequence && list.size() % 2 == 0)) {
      list.emplace_back(toWaveName(parameter, value));
    } else {
      list.emplace_back(parameter.constrain(toNumber(value)));
    }
  }
  return list;
}

}  // namespace descant
