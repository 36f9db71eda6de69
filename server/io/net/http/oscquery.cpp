// The whole tree is 2 MB of JSON, so it is written as text, a slice at a time.
#include "io/net/http/oscquery.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "control/controller.h"
#include "control/feedback/topics.h"
#include "control/model/values.h"
#include "io/net/http/oscquery_tree.h"
#include "protocol/osc/arguments.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr std::size_t kTreeSliceBytes = 16 << 10;
constexpr std::array<std::string_view, 11> kQueryAttributes = {
    "FULL_PATH", "CONTENTS", "TYPE",    "ACCESS", "VALUE",      "RANGE",
    "UNIT",      "CLIPMODE", "DEFAULT", "TAGS",   "DESCRIPTION"};

bool isAttribute(const QueryField& field) {
  return field.name == "HOST_INFO" || std::ranges::count(kQueryAttributes, field.name) > 0;
}

// The attributes that depend on the path or on the state.
std::map<std::string_view, std::string> liveAttributes(const Model& model,
                                                       const OscQuery::Node& node,
                                                       const std::string& path) {
  std::map<std::string_view, std::string> live = {
      {"FULL_PATH", fmt::format("\"{}\"", path.empty() ? "/" : path)}};
  if (!node.attributes.contains("ACCESS")) live.emplace("ACCESS", "0");
  const std::optional<std::size_t> topic = node.hasValue ? topic::find(path) : std::nullopt;
  if (!topic) return live;

  std::string types;
  std::vector<std::string> items;
  const std::vector<OscMessage> stated = topic::messages(model, *topic);
  for (const OscValue& value : stated.front().arguments) {
    const auto* const text = std::get_if<std::string>(&value);
    types += text ? 's' : 'f';
    items.push_back(text ? toJson(*text) : fmt::to_string(static_cast<float>(toNumber(value))));
  }
  live["VALUE"] = fmt::format("[{}]", fmt::join(items, ","));
  if (!node.attributes.contains("TYPE")) live["TYPE"] = toJson(types);
  if (node.wave) {
    std::vector<std::string> waves = model.waveNames();
    std::erase_if(
        waves, [&](const std::string& name) { return onlyUseOfWave(*node.wave, name) != nullptr; });
    for (std::string& name : waves) name = toJson(name);
    live["RANGE"] = fmt::format(R"([{{"VALS":[{}]}}])", fmt::join(waves, ","));
  }
  return live;
}

// Writes a node and all below it, as Page::writeMore.
class TreeWriter {
 public:
  TreeWriter(const Model& model, const OscQuery::Node& top, std::string path)
      : model_(model), open_{{&top, std::move(path)}} {}

  bool operator()(std::string& json) {
    const std::size_t enough = json.size() + kTreeSliceBytes;
    if (json.empty()) begin(json);
    while (!open_.empty() && json.size() < enough) {
      Level& level = open_.back();
      const auto& children = level.node->children;
      if (level.next == children.size()) {
        json += children.empty() ? "}" : "}}";
        open_.pop_back();
        continue;
      }
      json += level.next > 0 ? "," : json.size() > 1 ? R"(,"CONTENTS":{)" : R"("CONTENTS":{)";
      const auto& [name, child] = children[level.next++];
      json += fmt::format("\"{}\":", name);
      open_.push_back({child.get(), level.path + "/" + name});
      begin(json);
    }
    return !open_.empty();
  }

 private:
  struct Level {
    const OscQuery::Node* node;
    std::string path;
    std::size_t next = 0;
  };

  void begin(std::string& json) const {
    char separator = '{';
    const auto append = [&](const auto& attributes) {
      for (const auto& [name, value] : attributes) {
        json += fmt::format("{}\"{}\":{}", std::exchange(separator, ','), name, value);
      }
    };
    append(liveAttributes(model_, *open_.back().node, open_.back().path));
    append(open_.back().node->attributes);
  }

  const Model& model_;
  std::vector<Level> open_;
};

const OscQuery::Node* descend(const OscQuery::Node* node, std::string_view path) {
  while (node && path.starts_with('/')) {
    const std::size_t end = std::min(path.find('/', 1), path.size());
    node = node->child(path.substr(1, end - 1));
    path.remove_prefix(end);
  }
  return path.empty() ? node : nullptr;
}

}  // namespace

OscQuery::OscQuery(const Controller& controller, const NetworkConfig& config)
    : controller_(controller),
      hostInfo_(fmt::format(
          R"({{"NAME":{},"OSC_PORT":{},"OSC_TRANSPORT":"UDP","WS_PORT":{},"EXTENSIONS":{{)"
          R"("ACCESS":true,"VALUE":true,"RANGE":true,"DESCRIPTION":true,"TAGS":true,"UNIT":true,)"
          R"("CLIPMODE":true,"DEFAULT":true,"LISTEN":true,"HTML":true,"PATH_CHANGED":false}}}})",
          toJson(config.name), config.port, config.port)) {}

bool OscQuery::isForeign(const QueryField& field) { return field.hasValue && !isAttribute(field); }

Page OscQuery::get(const std::string& path, const std::vector<QueryField>& fields) const {
  std::set<std::string_view> wanted;
  for (const QueryField& field : fields) {
    if (isAttribute(field)) wanted.insert(field.name);
  }
  if (wanted.contains("HOST_INFO")) return {.body = hostInfo_};
  const std::string plain = path.ends_with('/') ? path.substr(0, path.size() - 1) : path;
  const Node* const node = find(plain);
  if (!node) return Page::error(404, fmt::format("there is no address '{}'", printable(path)));

  for (const QueryField& field : fields) {
    // Alone, a foreign field is more likely a misspelt attribute; but _=N only defeats caches.
    const bool isHarmless = isForeign(field) && (!wanted.empty() || field.name == "_");
    if (isAttribute(field) || isHarmless) continue;
    return Page::error(400, fmt::format("there is no attribute '{}'", printable(field.name)));
  }
  const TreeWriter writer(controller_.model(), *node, plain);
  if (wanted.empty()) return {.writeMore = writer};

  auto all = liveAttributes(controller_.model(), *node, plain);
  all.insert(node->attributes.begin(), node->attributes.end());
  std::string json = "{";
  for (const auto& [name, value] : all) {
    if (!wanted.contains(name)) continue;
    json += fmt::format("{}\"{}\":{}", json.size() > 1 ? "," : "", name, value);
  }
  if (wanted.contains("CONTENTS") && !node->children.empty()) {
    return {.body = json, .writeMore = writer};
  }
  const bool lacksValue = wanted.size() == 1 && wanted.contains("VALUE") && !all.contains("VALUE");
  return lacksValue ? Page{.status = 204} : Page{.body = json + "}"};
}

const OscQuery::Node* OscQuery::find(std::string_view path) const {
  if (!root_) root_ = buildOscQueryTree();
  const Node* const listed = descend(root_.get(), path);
  return listed ? listed : descend(descend(root_.get(), "/part/1"), path);
}

}  // namespace descant
