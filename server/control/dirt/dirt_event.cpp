#include "control/dirt/dirt_event.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "protocol/bad_input.h"
#include "protocol/osc/arguments.h"
#include "protocol/parameters/parameter_id.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr double kLargestDirtValue = 1e9;  // so that none overflows a float when it is scaled

// From 0 to below `count`, whatever the number.
double wrappedWhole(double number, double count) {
  return std::fmod(std::abs(std::round(number)), count);
}

std::optional<std::uint8_t> controlBusNamed(std::string_view word) {
  if (!word.starts_with('c')) return std::nullopt;
  std::uint8_t bus = 0;
  const char* const end = word.data() + word.size();
  const auto [stop, error] = std::from_chars(word.data() + 1, end, bus);
  if (error != std::errc() || stop != end || bus >= kControlBuses) return std::nullopt;
  return bus;
}

}  // namespace

DirtEvent::DirtEvent(const std::vector<OscValue>& arguments) {
  for (std::size_t at = 0; at < arguments.size(); at += 2) {
    const auto* key = std::get_if<std::string>(&arguments[at]);
    if (!key || at + 1 == arguments.size()) throw BadInput("it takes pairs of a key and a value");
    keys_.emplace_back(*key);
    if (!std::holds_alternative<OscNil>(arguments[at + 1])) values_[*key] = &arguments[at + 1];
  }
}

std::optional<double> DirtEvent::number(std::string_view key) const {
  const auto found = values_.find(key);
  if (found == values_.end()) return std::nullopt;
  if (const auto value = asNumber(*found->second)) {
    return std::clamp(*value, -kLargestDirtValue, kLargestDirtValue);
  }
  if (std::holds_alternative<std::string>(*found->second)) return std::nullopt;
  throw BadInput("the value of {} is not a finite number", key);
}

std::optional<EventValue> DirtEvent::value(std::string_view key) const {
  if (const auto plain = number(key)) return EventValue{static_cast<float>(*plain)};
  const auto bus = controlBusNamed(text(key));
  return bus ? std::optional(EventValue{0, bus}) : std::nullopt;
}

std::optional<double> DirtEvent::note(std::string_view key, double zero) const {
  if (const auto semitones = number(key)) return zero + *semitones;
  const auto found = values_.find(key);
  if (found == values_.end()) return std::nullopt;
  try {
    const double named = toNote(*found->second);
    return named <= 127 ? std::optional(named) : std::nullopt;
  } catch (const BadInput&) {
    return std::nullopt;
  }
}

std::string DirtEvent::text(std::string_view key) const {
  const auto found = values_.find(key);
  return found == values_.end() ? "" : toText(*found->second);
}

std::string DirtEvent::sound() const {
  if (!isFromSardine()) return text("s");
  const std::string both = text("sound");
  return both.substr(0, both.find(':'));
}

std::optional<double> DirtEvent::n() const {
  const std::string both = isFromSardine() ? text("sound") : "";
  const std::size_t colon = both.find(':');
  if (colon == std::string::npos) return number("n");
  const auto written = parseNumber(std::string_view(both).substr(colon + 1));
  if (!written) throw BadInput("a number must follow the colon in '{}'", printable(both));
  return std::clamp(*written, -kLargestDirtValue, kLargestDirtValue);
}

std::size_t DirtEvent::part() const {
  return static_cast<std::size_t>(wrappedWhole(number("orbit").value_or(0), kParts));
}

// `nudge` delays an event in seconds, but leaves its `cycle` as it was.
std::optional<double> DirtEvent::cycle() const {
  constexpr double kFurthest = 1e7;  // beyond it, a float has no fraction
  const auto written = number("cycle");
  if (!written) return std::nullopt;
  const double nudged = *written + number("nudge").value_or(0) * number("cps").value_or(0);
  return std::abs(nudged) < kFurthest ? std::optional(nudged) : std::nullopt;
}

std::uint8_t DirtEvent::chokeGroup() const {
  const double cut = std::round(number("cut").value_or(0));
  return cut == 0 ? 0 : static_cast<std::uint8_t>(1 + wrappedWhole(std::abs(cut) - 1, 255));
}

}  // namespace descant
