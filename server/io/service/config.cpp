#include "io/service/config.h"

#include <sched.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <functional>

#include "control/files/document.h"
#include "engine/units.h"
#include "protocol/bad_input.h"
#include "protocol/osc/arguments.h"
#include "protocol/parameters/parameter_id.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr std::size_t kMaxConfigBytes = 1 << 20;
constexpr std::size_t kMidiPrograms = 128;

using TextCheck = void (*)(const std::string&);

std::string configText(const DocumentNode& node, TextCheck check = nullptr) {
  const auto* given = std::get_if<std::string>(&node.value);
  if (given == nullptr) throw BadInput("needs text in quotes");
  std::string text(trim(*given));
  if (text.find('\0') != std::string::npos) throw BadInput("cannot hold a zero byte");
  if (check != nullptr) check(text);
  return text;
}

// One text stands for a list of one.
std::vector<std::string> configList(const DocumentNode& node, TextCheck check) {
  if (node.kind != DocumentNode::Kind::List) return {configText(node, check)};
  std::vector<std::string> texts;
  texts.reserve(node.children.size());
  for (const DocumentNode& item : node.children) texts.push_back(configText(item, check));
  return texts;
}

bool configSwitch(const DocumentNode& node) {
  if (const bool* isOn = std::get_if<bool>(&node.value)) return *isOn;
  throw BadInput("needs true or false, without quotes");
}

int configNumber(const DocumentNode& node, int highest, int lowest = 1) {
  const bool isNumber = std::holds_alternative<std::int64_t>(node.value) ||
                        std::holds_alternative<double>(node.value);
  const auto number = isNumber ? asNumber(node.value) : std::nullopt;
  if (!number || *number != std::floor(*number) || *number < lowest || *number > highest) {
    throw BadInput("needs a whole number from {} to {}", lowest, highest);
  }
  return static_cast<int>(*number);
}

void checkNotEmpty(const std::string& text) {
  if (text.empty()) throw BadInput("cannot be empty");
}

std::filesystem::path configFolder(const DocumentNode& node, const std::filesystem::path& file) {
  const std::string text = configText(node, checkNotEmpty);
  const char* home = std::getenv("HOME");
  if (text.starts_with("~/") && home != nullptr) return home + text.substr(1);
  return file.parent_path() / text;
}

class ConfigReader {
 public:
  ConfigReader(Document& document, Config& config) : document_(document), config_(config) {
    addGeneralKeys();
    addSampleKeys();
    addNetworkKeys();
    addDeviceKeys();
  }

  void read(const DocumentNode& table, const std::string& prefix = "") {
    for (const DocumentNode& node : table.children) {
      const std::string name = prefix + lowercase(node.key);
      if (const auto setter = setters_.find(name); setter != setters_.end()) {
        try {
          setter->second(node);
          if (!config_.entries.emplace(name, node.flattened()).second)
            throw BadInput("is given twice");
        } catch (const BadInput& error) {
          document_.fail(node, fmt::format("{}: {}", name, error.what()));
        }
      } else if (node.kind == DocumentNode::Kind::Table && name.size() < kLongestKey) {
        read(node, name + ".");
      } else {
        document_.warn(node, fmt::format("unknown key {}{}", printable(name), suggestion(name)));
      }
    }
  }

 private:
  static constexpr std::size_t kLongestKey = 40;

  void addGeneralKeys() {
    Config& c = config_;
    setters_["name"] = [&](auto& node) { c.network.name = configText(node, checkDaemonName); };
    setters_["voices"] = [&](auto& node) { c.voices = configNumber(node, kMaxVoices); };
    setters_["threads"] = [&](auto& node) { c.threads = parseThreads(toText(node.scalar())); };
    setters_["outputs"] = [&](auto& node) { c.outputs = configNumber(node, kMaxOutputs); };
    setters_["setups.channel"] = [&](auto& node) {
      c.setList.channel = configNumber(node, kMidiChannels) - 1;
      c.setListOrigin = document_.placeOf(node);
    };
    setters_["setups.list"] = [&](auto& node) {
      c.setList.names = configList(node, checkNotEmpty);
      c.setListOrigin = document_.placeOf(node);
      if (c.setList.names.size() > kMidiPrograms)
        throw BadInput("can name at most {} set-ups", kMidiPrograms);
    };
    setters_["simd"] = [&](auto& node) { c.simd = chooseSimdPath(configText(node)); };
    setters_["log_level"] = [&](auto& node) { c.logLevel = parseLogLevel(configText(node)); };
    setters_["state_dir"] = [&](auto& node) { c.stateDir = configFolder(node, c.file); };
    setters_["save_state"] = [&](auto& node) { c.savesState = configSwitch(node); };
    for (std::size_t part = 0; part < kParts; ++part) {
      setters_[fmt::format("part.{}.preset", part + 1)] = [this, part](auto& node) {
        config_.presets[part] = {configText(node, checkNotEmpty), document_.placeOf(node)};
      };
    }
  }

  void addSampleKeys() {
    Config& c = config_;
    setters_["samples"] = [&](const DocumentNode& node) {
      const bool isList = node.kind == DocumentNode::Kind::List;
      for (const DocumentNode& item : isList ? std::span(node.children) : std::span(&node, 1)) {
        c.sampleFolders.push_back(configFolder(item, c.file));
      }
    };
    setters_["find_samples"] = [&](auto& node) { c.findsSamples = configSwitch(node); };
    setters_["sample_memory"] = [&](auto& node) {
      c.sampleMegabytes = configNumber(node, SampleOptions::kMaxMegabytes);
    };
  }

  void addNetworkKeys() {
    NetworkConfig& n = config_.network;
    const auto addList = [&](const char* key, std::vector<std::string>& list, TextCheck check) {
      setters_[key] = [&list, check](auto& node) { list = configList(node, check); };
    };
    addList("network.listen", n.listen, checkListenAddress);
    addList("network.allow", n.allow, checkAllowEntry);
    addList("network.hosts", n.hosts, checkHostName);
    addList("network.feedback", n.feedback, checkFeedbackTarget);
    addList("network.feedback_norm", n.feedbackNormalised, checkFeedbackTarget);
    setters_["network.password_hash"] = [&](auto& node) {
      n.passwordHash = configText(node, checkPasswordHash);
    };
    setters_["network.port"] = [&](auto& node) { n.port = configNumber(node, 65535); };
    setters_["network.dirt"] = [&](auto& node) { n.dirt = configSwitch(node); };
    setters_["network.dirt_port"] = [&](auto& node) { n.dirtPort = configNumber(node, 65535); };
    setters_["network.dirt_bus_port"] = [&](auto& node) {
      n.dirtBusPort = configNumber(node, 65535, 0);
    };
  }

  void addDeviceKeys() {
    Config& c = config_;
    setters_["jack.server"] = [&](auto& node) { c.jack.server = configText(node); };
    setters_["jack.connect"] = [&](auto& node) { c.jack.connect = configSwitch(node); };
    setters_["midi.hardware"] = [&](auto& node) { c.midi.connectsHardware = configSwitch(node); };
    setters_["midi.connect"] = [&](auto& node) {
      c.midi.connect = configList(node, checkNotEmpty);
    };
    setters_["midi.send_to"] = [&](auto& node) { c.midi.sendTo = configList(node, checkNotEmpty); };
    setters_["midi.ignore"] = [&](auto& node) { c.midi.ignore = configList(node, checkNotEmpty); };
  }

  // The commonest slip is a good key under the wrong heading.
  std::string suggestion(const std::string& name) const {
    const auto leaf = [](const std::string& key) { return key.substr(key.rfind('.') + 1); };
    std::vector<std::string> known;
    for (const auto& [key, setter] : setters_) known.push_back(key);
    const auto moved = std::find_if(known.begin(), known.end(), [&](const std::string& key) {
      return leaf(key) == leaf(name);
    });
    const std::string guess = moved != known.end() ? *moved : nearest(name, known);
    return guess.empty() ? "" : fmt::format("; did you mean {}?", guess);
  }

  Document& document_;
  Config& config_;
  std::map<std::string, std::function<void(const DocumentNode&)>> setters_;
};

}  // namespace

Config readConfig(const std::filesystem::path& file) {
  Config config{.file = file};
  Document document(readFile(file, kMaxConfigBytes), file.string(), Document::Format::Unnumbered);
  ConfigReader(document, config).read(document.root());
  if (config.setList.channel.has_value() == config.setList.names.empty() &&
      !config.setListOrigin.empty()) {
    throw BadInput("{}: a set list needs both setups.channel and setups.list",
                   config.setListOrigin);
  }
  config.warnings = document.warnings();
  return config;
}

std::optional<std::size_t> parseThreads(std::string_view text) {
  if (lowercase(trim(text)) == "auto") return std::nullopt;
  const double count = parseNumber(text).value_or(0);
  if (count < 1 || count > kMaxThreads || count != std::floor(count)) {
    throw BadInput("'{}' is not auto, or a whole number from 1 to {}", printable(text),
                   kMaxThreads);
  }
  return static_cast<std::size_t>(count);
}

std::size_t automaticThreads() {
  constexpr int kMost = 8;  // with 16 parts, more would mostly wait
  cpu_set_t allowed;
  const int cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
  return std::min(cores > 2 ? cores - 1 : cores, kMost);
}

void checkDaemonName(const std::string& name) {
  constexpr std::size_t kLongestName = 48;
  if (name.empty() || name.size() > kLongestName || printable(name) != name ||
      name.find_first_of(":/") != std::string::npos) {
    throw BadInput("a name has 1 to {} bytes, and no ':', '/' or control character", kLongestName);
  }
}

}  // namespace descant
