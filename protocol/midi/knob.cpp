#include "protocol/midi/knob.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace descant {
namespace {

// Files go one to a position.
bool countsPositions(const Parameter& parameter) {
  return parameter.id == param::sample<"index">();
}

bool goesBothWays(const Parameter& parameter) {
  return parameter.range.min == -parameter.range.max;
}

int stepsOf(KnobMode mode, int data) {
  if (mode == KnobMode::RelativeOffset) return data - 64;
  if (data < 64) return data;
  return mode == KnobMode::RelativeTwos ? data - 128 : 64 - data;
}

}  // namespace

std::span<const std::string> knobModeNames() {
  static const std::vector<std::string> kNames{
      "absolute", "fine", "pickup", "relative_twos", "relative_offset", "relative_sign"};
  return kNames;
}

float valueAtPosition(const Parameter& parameter, int position, int last) {
  if (countsPositions(parameter)) return parameter.constrain(position);
  if (!goesBothWays(parameter)) return parameter.fromNormal(static_cast<double>(position) / last);
  const int middle = (last + 1) / 2;
  return parameter.fromNormal(0.5 + 0.5 * (position - middle) /
                                        (position > middle ? last - middle : middle));
}

int positionOfValue(const Parameter& parameter, float value, int last) {
  const int middle = (last + 1) / 2;
  const double normal = parameter.toNormal(value);
  double position = normal * last;
  if (countsPositions(parameter)) position = value;
  if (goesBothWays(parameter)) {
    position = middle + (2 * normal - 1) * (normal > 0.5 ? last - middle : middle);
  }
  return std::clamp(static_cast<int>(std::lround(position)), 0, last);
}

bool picksUp(const Parameter& parameter, float value, std::optional<int> from, int position) {
  const float now = valueAtPosition(parameter, position, 127);
  const float before = valueAtPosition(parameter, from.value_or(position), 127);
  return position == positionOfValue(parameter, value, 127) ||
         (value >= std::min(before, now) && value <= std::max(before, now));
}

float steppedValue(const Parameter& parameter, float value, KnobMode mode, int data) {
  const int steps = stepsOf(mode, data);
  if (steps == 0) return value;
  if (parameter.kind == ValueKind::Continuous) {
    return parameter.fromNormal(parameter.toNormal(value) + steps / 127.0);
  }
  double next = double{value} + (parameter.kind == ValueKind::OddInteger ? 2 * steps : steps);
  if (parameter.kind == ValueKind::PowerOfTwo) next = std::ldexp(value, steps);
  return parameter.constrain(std::min<double>(next, std::max(parameter.faderRange().max, value)));
}

}  // namespace descant
