// The parameter table by address, and the rules for its values.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "protocol/parameters/parameter_id.h"

namespace descant {

struct Parameter : ParameterSpec {
  ParamId id = 0;
  std::string address;  // within its part, without a leading slash: "op/a/ratio"
  std::string alias;    // a second address, or empty: "env/1/attack"
  std::vector<std::string> choiceNames;

  bool isNumber() const { return kind < ValueKind::Wave; }
  bool namesWaves() const { return kind == ValueKind::Wave || kind == ValueKind::Sequence; }
  bool isOneText() const {
    return kind == ValueKind::Wave || kind == ValueKind::SampleSet || kind == ValueKind::Label;
  }
  bool hasDock() const { return kind == ValueKind::Continuous && id < kSoundParams; }

  // The nearest value that the parameter can have.
  float constrain(double value) const;
  float fromNormal(double normal) const;
  float toNormal(float value) const;
  // What 0..1 spans.
  Range faderRange() const {
    return faderChoices == 0 ? range : Range{0, static_cast<float>(faderChoices - 1)};
  }
};

// Indexed by ParamId.
std::span<const Parameter> parameters();

// By address or alias, with or without the leading slash. Null if there is none.
const Parameter* findParameter(std::string_view address);

// "/part/3/op/a/ratio" for part index 2, or "/tempo" for a parameter of the whole server.
std::string fullAddress(std::size_t part, const Parameter& parameter);

}  // namespace descant
