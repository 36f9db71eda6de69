// Prints docs/parameters.md from the parameter table, or with the argument `commands`,
// docs/commands.md from the list of commands.
#include <fmt/format.h>

#include <utility>

#include "protocol/osc/commands.h"
#include "protocol/parameters/parameters.h"

namespace descant {
namespace {

constexpr const char* kIntroduction = R"(# Parameters

This page is generated from the parameter table by `descant-reference`. [protocol.md](protocol.md)
says how to set, glide and query a parameter.

Those marked ~ are continuous: they glide, and those of a sound have a [dock](docks.md). `/norm`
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
    case ValueKind::SampleSet:
      return "a [set of samples](samples.md)";
    case ValueKind::Label:
      return fmt::format("text of up to {} bytes", kMaxLabelBytes);
    case ValueKind::Labels:
      return fmt::format("up to {} such texts", kMaxLabels);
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

constexpr const char* kCommandsIntroduction = R"(# Commands

This page is generated from the list of commands by `descant-reference commands`.
[protocol.md](protocol.md) has the rules for addresses, arguments and time. A command of a part goes under
`/part/N`, or else means part 1. A list of names is answered at its own address, in several messages if
it is over 60 kB.
)";

void printCommands(const char* title, CommandGroup group) {
  fmt::print("\n## {}\n\n| address | arguments | |\n|---|---|---|\n", title);
  for (const CommandSpec& command : commandSpecs()) {
    if (command.group != group) continue;
    std::string arguments(command.arguments);
    if (const auto bar = arguments.find('|'); bar != std::string::npos)
      arguments.replace(bar, 1, " or ");
    fmt::print("| `{}` | {} | {}{} |\n", command.address, arguments, command.description,
               command.manual.empty() ? "" : fmt::format(" ([more]({}))", command.manual));
  }
}

}  // namespace
}  // namespace descant

int main(int count, char** arguments) {
  using namespace descant;
  if (count > 1 && std::string_view(arguments[1]) == "commands") {
    fmt::print("{}", kCommandsIntroduction);
    printCommands("The server", CommandGroup::Server);
    printCommands("The live server; ignored in a score", CommandGroup::Live);
    printCommands("A part's notes", CommandGroup::Notes);
    printCommands("A part's docks", CommandGroup::Docks);
    printCommands("A part's sound and controllers", CommandGroup::Sounds);
    return 0;
  }
  fmt::print("{}", kIntroduction);
  printFamily("Part", param::kPart);
  printFamily("Voice", param::kVoice);
  printFamily("Operators", param::kOperator);
  printFamily("Samples", param::kSample);
  printFamily("DX7", param::kDx7);
  printFamily("DX7 operators", param::kDx7Operator);
  printFamily("DX7 controllers", param::kDx7Controller);
  printFamily("Noise", param::kNoise);
  printFamily("Filters", param::kFilter);
  printFamily("Envelopes", param::kEnvelope);
  printFamily("Envelope segments", param::kSegment);
  printFamily("LFOs", param::kLfo);
  printFamily("Macros", param::kMacro);
  printFamily("Names of the macros", param::kMacroName);
  printFamily("Labels", param::kLabel);
  printFamily("Arpeggiator", param::kArp);
  printFamily("Effects", param::kEffect);
  printFamily("MIDI input of a part", param::kMidi);
  printFamily("Mixer strip of a part", param::kMixer);
  printFamily("Sends of a part", param::kSend);
  printFamily("Server", param::kServer);
  printFamily("Buses", param::kBus);
  printFamily("Effects of the buses", param::kBusEffect);
}
