// Prints docs/parameters.md from the parameter table.
#include <fmt/format.h>

#include <utility>

#include "protocol/parameters/parameters.h"

namespace descant {
namespace {

constexpr const char* kIntroduction = R"(# Parameters

This page is generated from the parameter table by `descant-reference`. [protocol.md](protocol.md)
says how to set, glide and query a parameter.

Those marked ~ are continuous: they glide, and all but the server's have a [dock](docks.md). `/norm`
is linear over the range, unless it is marked as logarithmic or as curved, which is a fourth power.
)";

std::string valuesOf(const Parameter& parameter) {
  const auto [min, max] = parameter.range;
  std::string range =
      fmt::format("{} to {}{}{}", min, max, parameter.unit.empty() ? "" : " ", parameter.unit);
  switch (parameter.kind) {
    case ValueKind::Continuous:
      if (parameter.scale == Scale::Linear) return range;
      return range + (parameter.scale == Scale::Curved ? ", curved" : ", logarithmic");
    case ValueKind::Integer:
      return range + ", whole";
    case ValueKind::OddInteger:
      return range + ", odd";
    case ValueKind::PowerOfTwo:
      return range + ", a power of two";
    case ValueKind::Toggle:
      return "0 or 1";
    case ValueKind::Choice:
      return fmt::format("`{}`", fmt::join(parameter.choiceNames, "`, `"));
    case ValueKind::Wave:
      return "a [wave](waves.md)";
    case ValueKind::Sequence:
      return fmt::format("up to {} pairs of a wave and {}", kMaxSteps, range);
    case ValueKind::Levels:
      return fmt::format("up to {} numbers, {}", kMaxSteps, range);
  }
  return range;
}

std::string defaultOf(const Parameter& parameter) {
  if (parameter.kind == ValueKind::Wave) return "`sine`";
  if (!parameter.isNumber() || parameter.id == param::midi<"channel">()) return "";
  if (parameter.kind != ValueKind::Choice) return fmt::format("{}", parameter.initial);
  return fmt::format("`{}`", parameter.choiceNames[static_cast<std::size_t>(parameter.initial)]);
}

void printFamily(const char* title, const param::Family& family) {
  const auto all = parameters();
  fmt::print("\n## {}\n\n", title);
  if (family.copies > 1) {
    fmt::print("From `{}` to `{}`; the first is listed.\n\n", all[family.id(0, 0)].address,
               all[family.id(family.copies - 1, 0)].address);
  }
  fmt::print("| address | values | default | |\n|---|---|---|---|\n");
  for (const Parameter& parameter : all.subspan(family.first, family.rows.size())) {
    fmt::print("| `{}`{} | {} | {} | {} |\n", parameter.address,
               parameter.kind == ValueKind::Continuous ? " ~" : "", valuesOf(parameter),
               defaultOf(parameter), parameter.description);
  }
  const char* gap = "\n";
  for (const Parameter& parameter : all.subspan(family.first, family.end() - family.first)) {
    if (!parameter.alias.starts_with("env/1/")) continue;
    fmt::print("{}- `{}` is another name for `{}`.\n", std::exchange(gap, ""), parameter.alias,
               parameter.address);
  }
}

}  // namespace
}  // namespace descant

int main() {
  using namespace descant;
  fmt::print("{}", kIntroduction);
  printFamily("Part", param::kPart);
  printFamily("Voice", param::kVoice);
  printFamily("Operators", param::kOperator);
  printFamily("Noise", param::kNoise);
  printFamily("Filters", param::kFilter);
  printFamily("Envelopes", param::kEnvelope);
  printFamily("Envelope segments", param::kSegment);
  printFamily("LFOs", param::kLfo);
  printFamily("Macros", param::kMacro);
  printFamily("Effects", param::kEffect);
  printFamily("MIDI input of a part", param::kMidi);
  printFamily("Server", param::kServer);
}
