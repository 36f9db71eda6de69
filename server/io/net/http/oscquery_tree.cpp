#include "io/net/http/oscquery_tree.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <sstream>

#include "protocol/osc/commands.h"
#include "protocol/parameters/algorithms.h"
#include "protocol/parameters/parameters.h"

namespace descant {
namespace {

using TreeNode = OscQuery::Node;

TreeNode& growTo(TreeNode& from, const std::string& path) {
  TreeNode* node = &from;
  std::istringstream names(path);
  for (std::string name; std::getline(names, name, '/');) {
    if (name.empty()) continue;
    if (!node->child(name)) node->children.emplace_back(name, std::make_shared<TreeNode>());
    node = node->child(name);
  }
  return *node;
}

std::string quotedList(const std::vector<std::string>& names) {
  return names.empty() ? "[]" : fmt::format("[\"{}\"]", fmt::join(names, "\",\""));
}

// Its name in OSCQuery's list of units, if it is there.
std::string_view oscQueryUnit(std::string_view unit) {
  static const std::map<std::string_view, std::string_view> kListed = {{"Hz", "time.hz"},
                                                                       {"s", "time.second"},
                                                                       {"ms", "time.ms"},
                                                                       {"bpm", "time.bpm"},
                                                                       {"dB", "gain.db"}};
  const auto listed = kListed.find(unit);
  return listed == kListed.end() ? unit : listed->second;
}

void describeNumber(TreeNode& node, const Parameter& parameter) {
  const auto [min, max] = parameter.range;
  std::string values;
  if (parameter.kind == ValueKind::OddInteger || parameter.kind == ValueKind::PowerOfTwo) {
    std::vector<int> allowed;
    for (int n = static_cast<int>(min); n <= static_cast<int>(max); ++n) {
      if (static_cast<int>(parameter.constrain(n)) == n) allowed.push_back(n);
    }
    values = fmt::format(R"(,"VALS":[{}])", fmt::join(allowed, ","));
  }
  node.attributes["TYPE"] = parameter.kind == ValueKind::Continuous ? R"("f")" : R"("i")";
  node.attributes["RANGE"] = fmt::format(R"([{{"MIN":{},"MAX":{}{}}}])", min, max, values);
  node.attributes["CLIPMODE"] = R"(["both"])";
  node.attributes["DEFAULT"] = fmt::format("[{}]", parameter.initial);
  if (!parameter.unit.empty())
    node.attributes["UNIT"] = fmt::format("[{}]", toJson(oscQueryUnit(parameter.unit)));

  std::vector<std::string> tags;
  if (parameter.scale == Scale::Logarithmic) tags.emplace_back("logarithmic");
  if (parameter.scale == Scale::Curved) tags.emplace_back("curved");
  if (parameter.hasDock()) tags.emplace_back("dock");
  if (!tags.empty()) node.attributes["TAGS"] = quotedList(tags);

  if (parameter.id == param::part<"algorithm">()) {
    std::vector<std::string> links;
    std::ranges::transform(kAlgorithms, std::back_inserter(links), linksOf);
    node.attributes["LINKS"] = quotedList(links);
  }
}

void describeParameter(TreeNode& node, const Parameter& parameter) {
  node.hasValue = true;
  node.attributes["ACCESS"] = "3";
  node.attributes["DESCRIPTION"] = toJson(parameter.description);
  if (parameter.kind == ValueKind::Choice) {
    node.attributes["TYPE"] = R"("s")";
    node.attributes["RANGE"] = fmt::format(R"([{{"VALS":{}}}])", quotedList(parameter.choiceNames));
    node.attributes["DEFAULT"] =
        quotedList({parameter.choiceNames[static_cast<std::size_t>(parameter.initial)]});
  } else if (parameter.kind == ValueKind::Wave) {
    node.attributes["TYPE"] = R"("s")";
    node.wave = &parameter;
  } else if (parameter.isOneText()) {
    node.attributes["TYPE"] = R"("s")";
  } else if (parameter.isNumber()) {
    describeNumber(node, parameter);
  }
}

void addCommandNodes(TreeNode& under, const CommandSpec& command) {
  const auto add = [&](const std::string& path) -> TreeNode& {
    TreeNode& node = growTo(under, path);
    node.attributes = {{"ACCESS", "2"},
                       {"DESCRIPTION", toJson(command.description)},
                       {"TYPE", toJson(command.types.empty() ? "N" : command.types)}};
    return node;
  };
  if (command.address == "/key/N") {
    for (int key = 0; key < 128; ++key) {
      add(fmt::format("/key/{}", key)).attributes["RANGE"] = R"([{"MIN":0,"MAX":1}])";
    }
  } else if (TreeNode& node = add(std::string(command.address));
             command.address == "/preset/name" || command.address == "/setup/name") {
    node.hasValue = true;
    node.attributes["ACCESS"] = "1";
    node.attributes["TYPE"] = R"("s")";
  }
}

}  // namespace

OscQuery::Node* OscQuery::Node::child(std::string_view name) const {
  const auto found = std::ranges::find_if(children, [&](auto& one) { return one.first == name; });
  return found == children.end() ? nullptr : found->second.get();
}

std::shared_ptr<const OscQuery::Node> buildOscQueryTree() {
  const auto root = std::make_shared<TreeNode>();
  const auto part = std::make_shared<TreeNode>();
  for (std::size_t number = 1; number <= kParts; ++number) {
    growTo(*root, "part").children.emplace_back(std::to_string(number), part);
  }
  for (const Parameter& parameter : parameters()) {
    TreeNode& under = parameter.id < kPartParams ? *part : *root;
    describeParameter(growTo(under, parameter.address), parameter);
    if (!parameter.alias.empty()) describeParameter(growTo(under, parameter.alias), parameter);
  }
  for (const CommandSpec& command : commandSpecs()) {
    addCommandNodes(command.isForPart() ? *part : *root, command);
  }
  return root;
}

std::string toJson(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

}  // namespace descant
