#include "protocol/osc/arguments.h"

#include <array>
#include <cmath>
#include <type_traits>

#include "protocol/bad_input.h"
#include "protocol/midi/midi_parser.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

std::optional<double> parseNoteName(std::string_view text) {
  constexpr std::array<int, 7> kSemitonesFromA = {9, 11, 0, 2, 4, 5, 7};
  const std::string lower = lowercase(trim(text));
  std::string_view name = lower;
  const auto take = [&](std::string_view prefix) {
    const bool isThere = name.starts_with(prefix);
    if (isThere) name.remove_prefix(prefix.size());
    return isThere;
  };
  take(":");
  if (name.empty() || name[0] < 'a' || name[0] > 'g') return std::nullopt;
  int semitone = kSemitonesFromA[name[0] - 'a'];
  name.remove_prefix(1);
  for (int accidentals = 0; accidentals < 2; ++accidentals) {
    if (take("#") || take("s") || take("\u266F")) {
      ++semitone;
    } else if (take("b") || take("f") || take("\u266D")) {
      --semitone;
    }
  }
  if (name.empty()) return 60 + semitone;
  const std::optional<double> octave = parseNumber(name);
  if (!octave || name.size() > 2 || *octave != std::floor(*octave)) return std::nullopt;
  return 12 * (*octave + 1) + semitone;
}

std::string describeString(const std::string& text) {
  std::string_view rest = text;
  const bool isOneWord = !text.empty() && takeWord(rest).size() == text.size();
  const bool isPlain = text.find_first_of("\"\\") == std::string::npos && !text.starts_with('#') &&
                       !text.starts_with("\u201C") && printable(text, text.size()) == text;
  if (isOneWord && isPlain && !parseNumber(text)) return text;
  std::string escaped;
  for (const char byte : text) {
    if (byte == '"' || byte == '\\') escaped += '\\';
    escaped += byte;
  }
  return '"' + printable(escaped, std::string::npos) + '"';
}

struct ValueDescriber {
  std::string operator()(OscNil /*nil*/) const { return "nil"; }
  std::string operator()(bool value) const { return value ? "1" : "0"; }
  std::string operator()(const std::string& text) const { return describeString(text); }
  std::string operator()(const OscBlob& blob) const {
    return fmt::format("\"blob of {} bytes\"", blob.size());
  }
  std::string operator()(const OscMidi& midi) const {
    std::string text = std::to_string(midi[1]);
    for (int i = 0; i < midiDataBytes(midi[1]); ++i) text += fmt::format(" {}", midi[2 + i]);
    return text;
  }
  std::string operator()(auto number) const { return fmt::format("{}", number); }
};

// For a value that is neither a string nor a finite number.
std::string_view kindOfValue(const OscValue& value) {
  if (std::holds_alternative<OscNil>(value)) return "nil";
  if (std::holds_alternative<OscBlob>(value)) return "a blob";
  if (std::holds_alternative<OscMidi>(value)) return "a MIDI message";
  return "NaN or infinity";
}

}  // namespace

std::optional<double> asNumber(const OscValue& value) {
  if (const auto* text = std::get_if<std::string>(&value)) return parseNumber(*text);
  return std::visit(
      [](const auto& held) -> std::optional<double> {
        if constexpr (std::is_arithmetic_v<std::decay_t<decltype(held)>>) {
          const auto number = static_cast<double>(held);
          if (std::isfinite(number)) return number;
        }
        return std::nullopt;
      },
      value);
}

double toNumber(const OscValue& value) {
  if (const std::optional<double> number = asNumber(value)) return *number;
  if (const auto* text = std::get_if<std::string>(&value)) {
    throw BadInput("{}", whyNotANumber(*text));
  }
  throw BadInput("expected a finite number, not {}", kindOfValue(value));
}

double toNote(const OscValue& value) {
  const auto* text = std::get_if<std::string>(&value);
  if (text == nullptr || parseNumber(*text)) return toNumber(value);
  if (const std::optional<double> note = parseNoteName(*text)) return *note;
  throw BadInput("\"{}\" is not a note, such as 60, 60.5 or c#4", printable(*text));
}

std::string toText(const OscValue& value) {
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  if (!asNumber(value)) throw BadInput("expected a name, not {}", kindOfValue(value));
  return describe(value);
}

std::string describe(const OscValue& value) { return std::visit(ValueDescriber{}, value); }

std::string describe(const OscMessage& message) {
  std::string line = printable(message.address, std::string::npos);
  for (const OscValue& argument : message.arguments) line.append(" ").append(describe(argument));
  return line;
}

}  // namespace descant
