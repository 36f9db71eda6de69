#include "control/dirt/dirt_event.h"

#include <algorithm>
#include <cmath>

#include "protocol/bad_input.h"
#include "protocol/osc/arguments.h"

namespace descant {
namespace {

// From 0 to below `count`, whatever the number.
double wrappedWhole(double number, double count) {
  return std::fmod(std::abs(std::round(number)), count);
}

}  // namespace

DirtEvent::DirtEvent(const std::vector<OscValue>& arguments) {
  for (std::size_t at = 0; at < arguments.size(); at += 2) {
    const auto* key = std::get_if<std::string>(&arguments[at]);
    if (!key || at + 1 == arguments.size()) throw BadInput("it takes pairs of a key and a value");
    values_[*key] = &arguments[at + 1];
  }
}

std::optional<double> DirtEvent::number(std::string_view key) const {
  const auto found = values_.find(key);
  if (found == values_.end() || std::holds_alternative<OscNil>(*found->second)) return std::nullopt;
  const auto value = asNumber(*found->second);
  if (value || std::holds_alternative<std::string>(*found->second)) return value;
  throw BadInput("the value of {} is not a finite number", key);
}

std::string DirtEvent::sound() const {
  const auto found = values_.find("s");
  return found == values_.end() ? "" : toText(*found->second);
}

std::size_t DirtEvent::part() const {
  return static_cast<std::size_t>(wrappedWhole(number("orbit").value_or(0), kParts));
}

// A number counts from 60 and a name is itself. "c12" is no note, but a control bus.
std::optional<double> DirtEvent::noteFrom(std::string_view key) const {
  if (const auto semitones = number(key)) return 60 + *semitones;
  const auto found = values_.find(key);
  if (found == values_.end()) return std::nullopt;
  try {
    const double named = toNote(*found->second);
    return named <= 127 ? std::optional(named) : std::nullopt;
  } catch (const BadInput&) {
    return std::nullopt;
  }
}

double DirtEvent::seconds() const {
  return number("sustain").value_or(number("delta").value_or(1) * number("legato").value_or(1));
}

// `nudge` delays an event in seconds, but leaves its `cycle` as it was.
std::optional<double> DirtEvent::cycle() const {
  constexpr double kFurthest = 1e7;  // beyond it, a float has no fraction
  const auto written = number("cycle");
  if (!written) return std::nullopt;
  const double nudged = *written + number("nudge").value_or(0) * number("cps").value_or(0);
  return std::abs(nudged) < kFurthest ? std::optional(nudged) : std::nullopt;
}

NoteOn DirtEvent::note() const {
  const auto within = [](double value, double least, double most) {
    return static_cast<float>(std::clamp(value, least, most));
  };
  const double key = number("midinote")
                         .value_or(noteFrom("note").value_or(noteFrom("n").value_or(60)) +
                                   12 * (number("octave").value_or(5) - 5));
  const double gain = std::pow(within(number("gain").value_or(1), 0, 2), 4);
  NoteOn note{
      .note = within(key, 0, 127),
      .velocity = 127 * within(number("velocity").value_or(1), 0, 1),
      .seconds = within(seconds(), 0, 3600),
      .hertz = within(number("freq").value_or(0), 0, 96000),
      .gain = within(number("amp").value_or(0.4) * gain, 0, 16),
  };
  const double cut = std::round(number("cut").value_or(0));
  if (cut != 0)
    note.chokeGroup = static_cast<std::uint8_t>(1 + wrappedWhole(std::abs(cut) - 1, 255));
  return note;
}

}  // namespace descant
