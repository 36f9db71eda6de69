#include "completion.h"

#include <set>

#include "addresses.h"
#include "connection.h"
#include "protocol/parameters/parameters.h"
#include "protocol/text/text.h"

namespace descant::ctl {
namespace {

using Names = std::vector<std::string>;

Names askForNames(Options options, const std::string& address) {
  options.timeout = std::chrono::seconds(1);
  Names names;
  try {
    Connection connection(options, Transport::Tcp);
    connection.send(OscMessage{address, {}});
    connection.sync([&](const OscMessage& reply) {
      if (reply.address != address) return;
      for (const OscValue& value : reply.arguments) {
        if (const auto* name = std::get_if<std::string>(&value)) names.push_back(*name);
      }
    });
  } catch (const NoAnswer&) {
    return {};
  }
  return names;
}

Names addressCandidates(std::string_view typed) {
  Names names = addressesBeside(typed);
  const AddressPieces pieces = splitAddress(typed);
  if (!pieces.part.empty()) return names;
  if (!pieces.isNormalized) names.emplace_back("/norm/");
  for (std::size_t part = 0; part < kParts; ++part) {
    names.push_back((pieces.isNormalized ? "/norm" : "") + partPrefix(part) + '/');
  }
  return names;
}

Names dockableParameters(std::size_t idLimit) {
  Names names;
  for (const Parameter& parameter : parameters()) {
    if (!parameter.hasDock() || parameter.id >= idLimit) continue;
    names.push_back(parameter.address);
    if (!parameter.alias.empty()) names.push_back(parameter.alias);
  }
  return names;
}

Names argumentCandidates(const Options& options, std::span<const std::string> words) {
  const std::string_view address = splitAddress(words[0]).rest;
  const std::size_t position = words.size() - 1;  // 1 for the first argument
  const std::size_t firstKey = address == "/note/on" ? 3 : address == "/note/play" ? 4 : 0;
  if (firstKey > 0 && position >= firstKey) {
    if ((position - firstKey) % 2 == 1) {
      if (words[position - 1] == "sample/name") return askForNames(options, "/sample/list");
      return words[position - 1] == "preset" ? askForNames(options, "/preset/list") : Names{};
    }
    Names keys = dockableParameters(kVoiceParams);
    keys.insert(keys.end(), {"freq", "preset", "sample/name", "sample/index"});
    return keys;
  }
  if (address == "/tuning/load") return askForNames(options, "/tuning/list");
  if (position != 1) return {};
  if (address.starts_with("/setup/")) return askForNames(options, "/setup/list");
  if (address.starts_with("/preset/")) return askForNames(options, "/preset/list");
  if (const Parameter* parameter = findParameter(address)) {
    if (parameter->kind == ValueKind::SampleSet) return askForNames(options, "/sample/list");
    return parameter->kind == ValueKind::Wave ? askForNames(options, "/wave/list")
                                              : parameter->choiceNames;
  }
  const bool takesParameter = address.starts_with("/dock/") || address.starts_with("/midi/");
  return takesParameter ? dockableParameters(kSoundParams) : Names{};
}

}  // namespace

Names completeMessage(const Options& options, std::span<const std::string> words) {
  if (words.empty()) return {};
  const std::string typed = words.size() == 1 && words[0].empty() ? "/" : words.back();
  std::set<std::string> matches;
  for (const std::string& name :
       words.size() == 1 ? addressCandidates(typed) : argumentCandidates(options, words)) {
    if (!name.starts_with(typed)) continue;
    const std::size_t slash = name.find('/', typed.size());
    matches.insert(slash == std::string::npos ? name : name.substr(0, slash + 1));
  }
  return {matches.begin(), matches.end()};
}

}  // namespace descant::ctl
