#include "control/dispatch/command_table.h"

#include <algorithm>
#include <charconv>
#include <optional>

#include "control/model/values.h"
#include "protocol/bad_input.h"
#include "protocol/osc/address.h"
#include "protocol/osc/arguments.h"
#include "protocol/osc/pattern.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr CommandSpec kParameterSpec{.arguments = "value [seconds]"};

struct SplitAddress {
  bool isNormalized = false;
  std::optional<std::size_t> part;
  std::string_view rest;  // with any pattern of parts
};

SplitAddress splitAtPart(std::string_view address) {
  const auto [isNormalized, part, number, rest] = splitAddress(address);
  if (!number)
    return {isNormalized, {}, address.substr(address.size() - part.size() - rest.size())};
  if (*number < 1 || *number > static_cast<int>(kParts)) {
    throw BadInput("there is no part {}; parts are 1 to {}", *number, kParts);
  }
  return {isNormalized, *number - 1, rest};
}

// TouchOSC's extras, and our own replies, which must not start a quarrel between two servers.
bool isChatter(std::string_view address) {
  return address.ends_with("/z") || segmentNumber(address) || address == "/accxyz" ||
         address == "/ping" || address == "/error" || address == "/warning";
}

std::vector<ParameterTarget> matchWithinPart(std::string_view text, bool isNormalized) {
  static const auto spellings = [] {
    std::vector<std::pair<std::string, ParameterTarget>> all;
    for (const Parameter& parameter : parameters()) {
      all.push_back({"/" + parameter.address, {parameter.id}});
      if (parameter.alias.empty()) continue;
      all.push_back({"/" + parameter.alias, {.id = parameter.id, .isAlias = true}});
    }
    return all;
  }();
  const Pattern pattern(text);
  std::vector<ParameterTarget> targets;
  for (const auto& [address, target] : spellings) {
    if (isNormalized && !parameters()[target.id].isNumber()) continue;
    if (pattern.matches(address)) targets.push_back(target);
  }
  return targets;
}

// The pattern may cover "/part/N" too. That is matched apart, which saves a factor of 16.
std::vector<ParameterTarget> matchParameters(std::string_view text, bool isNormalized) {
  std::vector<ParameterTarget> targets = matchWithinPart(text, isNormalized);
  const std::size_t second = text.find('/', 1);
  const std::size_t third = second == std::string_view::npos ? second : text.find('/', second + 1);
  if (third == std::string_view::npos) return targets;

  const Pattern prefix(text.substr(0, third));
  std::vector<ParameterTarget> within = matchWithinPart(text.substr(third), isNormalized);
  std::erase_if(within, [](const ParameterTarget& target) { return target.id >= kPartParams; });
  for (std::uint8_t part = 0; part < kParts; ++part) {
    if (!prefix.matches(partPrefix(part))) continue;
    for (const ParameterTarget& target : within) {
      targets.push_back({target.id, part, true, target.isAlias});
    }
  }
  return targets;
}

std::vector<ParameterTarget> findTargets(std::string_view address, const SplitAddress& split) {
  const auto part = static_cast<std::uint8_t>(split.part.value_or(0));
  if (isPattern(address)) {
    if (!split.part) return matchParameters(split.rest, split.isNormalized);
    return matchParameters(partPrefix(part).append(split.rest), split.isNormalized);
  }
  const Parameter* parameter = findParameter(split.rest);
  if (!parameter || (split.part && parameter->id >= kPartParams)) return {};
  if (split.isNormalized && !parameter->isNumber()) {
    throw BadInput("{} is not a number, so it has no /norm form", parameter->address);
  }
  return {{parameter->id, part, split.part.has_value(), split.rest.substr(1) == parameter->alias}};
}

// Takes a button's number off the message. False for its release.
bool passesAsButton(OscRequest& request) {
  const std::string_view usage = request.command->spec->arguments;
  std::vector<OscValue>& arguments = request.message.arguments;
  if (arguments.size() != 1 || !(usage.empty() || usage.starts_with('['))) return true;
  // An impulse, OSC's own button, is decoded as nil.
  const auto number = std::holds_alternative<OscNil>(arguments[0]) ? 1 : asNumber(arguments[0]);
  if (!number) return true;
  const bool isText = std::holds_alternative<std::string>(arguments[0]);
  if (!usage.empty() && (isText || (*number != 0 && *number != 1))) return true;
  arguments.clear();
  return *number != 0;
}

std::string explainServerAddress(std::string_view address) {
  return fmt::format("unknown address for a part; did you mean {}, for the whole server?", address);
}

}  // namespace

void CommandTable::add(OscCommand command) {
  command.spec = findCommandSpec(command.address);
  if (!command.spec) throw std::logic_error(fmt::format("{} is not declared", command.address));
  const OscCommand& added = commands_.emplace_back(std::move(command));
  byAddress_[added.spec->address] = &added;
}

void CommandTable::setParameterCommand(OscCommand command) {
  parameterCommand_ = std::move(command);
  parameterCommand_.spec = &kParameterSpec;
}

const OscCommand* CommandTable::findCommand(std::string_view address, int& number) const {
  auto found = byAddress_.find(address);
  if (found != byAddress_.end()) return address.ends_with("/N") ? nullptr : found->second;
  const std::size_t slash = address.rfind('/');
  const auto last = segmentNumber(address.substr(slash));
  if (!last) return nullptr;
  number = *last;
  found = byAddress_.find(std::string(address.substr(0, slash)) + "/N");
  return found == byAddress_.end() ? nullptr : found->second;
}

CommandTable::Verdict CommandTable::resolve(OscRequest& request) const {
  const std::string_view address = request.message.address;
  if (!address.starts_with('/')) return Verdict::Unknown;
  if (isChatter(address)) return Verdict::Ignored;
  const SplitAddress split = splitAtPart(address);
  request.part = split.part.value_or(0);
  request.isNormalized = split.isNormalized;

  const OscCommand* command = findCommand(split.rest, request.number);
  if (command && !split.isNormalized && (command->spec->isForPart() || !split.part)) {
    request.command = command;
    if (!passesAsButton(request)) return Verdict::Ignored;
    if (command->spec->arguments.empty()) request.expectArguments(0, 0);
    return Verdict::Known;
  }
  request.command = &parameterCommand_;
  request.targets = findTargets(address, split);
  return request.targets.empty() ? Verdict::Unknown : Verdict::Known;
}

std::string CommandTable::explainUnknown(std::string_view address) const {
  if (isPattern(address)) return "the pattern matches no parameter; patterns reach no commands";
  const SplitAddress split = splitAtPart(address);
  if (const auto found = byAddress_.find(split.rest); found != byAddress_.end()) {
    if (split.isNormalized)
      return fmt::format("{} is a command, so it has no /norm form", split.rest);
    if (split.part && !found->second->spec->isForPart()) return explainServerAddress(split.rest);
  }
  if (findParameter(split.rest)) return explainServerAddress(split.rest);
  std::vector<std::string> known;
  for (const std::string& name : parameterAddresses()) {
    if (!split.part || findParameter(name)->id < kPartParams) known.push_back("/" + name);
  }
  for (const OscCommand& command : commands_) {
    if (!split.isNormalized && (command.spec->isForPart() || !split.part))
      known.emplace_back(command.address);
  }
  std::string_view typo = split.rest;
  std::string prefix(address.substr(0, address.size() - typo.size()));
  std::string near = nearest(typo, known);

  // The slip may be in "/part" itself.
  const std::size_t second = typo.find('/', 1);
  if (near.empty() && !split.part && second != std::string_view::npos) {
    const std::size_t third = std::min(typo.find('/', second + 1), typo.size());
    const auto number = segmentNumber(typo.substr(second, third - second));
    if (number && *number >= 1 && *number <= static_cast<int>(kParts)) {
      near = nearest(typo.substr(third), known);
      if (!near.empty()) prefix += partPrefix(*number - 1);
    }
  }
  if (near.empty()) {
    // Its start may be missing, as in "/cutoff".
    const auto found =
        std::ranges::find_if(known, [&](const std::string& name) { return name.ends_with(typo); });
    if (found == known.end()) return "unknown address";
    near = *found;
  }
  return fmt::format("unknown address; did you mean {}{}?", prefix, near);
}

}  // namespace descant
