#include "control/files/document.h"

#include <toml++/toml.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "control/files/state/toml_salvage.h"
#include "control/model/values.h"
#include "protocol/osc/arguments.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr std::size_t kMaxWarnings = 20;
constexpr int kMaxKeyDots = 128;

DocumentNode nodeOf(const toml::node& from, std::string_view key, toml::source_position place) {
  DocumentNode node{.key = std::string(key), .line = std::max(place.line, 1U)};
  if (const toml::table* table = from.as_table()) {
    node.kind = DocumentNode::Kind::Table;
    std::vector<std::pair<const toml::key*, const toml::node*>> entries;
    for (auto&& [name, child] : *table) entries.emplace_back(&name, &child);
    std::stable_sort(entries.begin(), entries.end(), [](const auto& one, const auto& other) {
      return one.first->source().begin < other.first->source().begin;
    });
    for (const auto& [name, child] : entries) {
      node.children.push_back(nodeOf(*child, name->str(), name->source().begin));
    }
  } else if (const toml::array* list = from.as_array()) {
    node.kind = DocumentNode::Kind::List;
    for (const toml::node& child : *list) {
      node.children.push_back(nodeOf(child, key, child.source().begin));
    }
  } else if (const auto* text = from.as_string()) {
    node.value = text->get();
  } else if (const auto* whole = from.as_integer()) {
    node.value = whole->get();
  } else if (const auto* real = from.as_floating_point()) {
    node.value = real->get();
  } else if (const auto* truth = from.as_boolean()) {
    node.value = truth->get();
  }
  return node;
}

// The parser bounds the nesting of values, but recurses without limit on a key such as a.a.a...
// So a line may only have so many dots before its last key ends.
void checkKeyDepth(std::string_view text, const std::string& fileName) {
  std::size_t number = 1;
  for (std::size_t start = 0; start < text.size(); ++number) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    std::string_view line = trim(text.substr(start, end - start));
    start = end + 1;
    if (line.starts_with('#')) continue;
    if (!line.starts_with('[')) line = line.substr(0, line.rfind('='));
    // A row of a list of numbers also starts with a bracket.
    if (line.find(',') != std::string_view::npos &&
        line.find_first_of("\"'={#") == std::string_view::npos) {
      continue;
    }
    if (std::count(line.begin(), line.end(), '.') > kMaxKeyDots) {
      throw BadInput("{}:{}: keys are nested too deeply", fileName, number);
    }
  }
}

std::optional<SyntaxError> firstSyntaxError(std::string_view text) {
  try {
    std::ignore = toml::parse(text);
    return std::nullopt;
  } catch (const toml::parse_error& error) {
    return SyntaxError{error.source().begin.line, printable(error.description(), 200)};
  }
}

}  // namespace

std::string DocumentNode::name() const {
  std::string plain = lowercase(trim(key));
  std::replace(plain.begin(), plain.end(), '.', '/');
  return plain.starts_with('/') ? plain.substr(1) : plain;
}

const DocumentNode* DocumentNode::find(std::string_view wanted) const {
  for (const DocumentNode& child : table()) {
    if (child.name() == wanted) return &child;
  }
  return nullptr;
}

const OscValue& DocumentNode::scalar() const {
  if (kind != Kind::Value) throw BadInput("'{}' takes a single value", printable(key));
  return value;
}

const std::vector<DocumentNode>& DocumentNode::table() const {
  if (kind != Kind::Table) throw BadInput("'{}' must be a table", printable(key));
  return children;
}

const std::vector<DocumentNode>& DocumentNode::list() const {
  if (kind != Kind::List) throw BadInput("'{}' must be a list", printable(key));
  return children;
}

std::vector<OscValue> DocumentNode::flattened() const {
  if (kind == Kind::Value) return {value};
  std::vector<OscValue> values;
  for (const DocumentNode& child : list()) {
    for (OscValue& inner : child.flattened()) values.push_back(std::move(inner));
  }
  return values;
}

Document::Document(std::string_view bytes, std::string fileName, Format format,
                   BadEntries badEntries)
    : fileName_(std::move(fileName)), badEntries_(badEntries) {
  const bool skips = badEntries == BadEntries::Skip;
  const std::string text =
      decodeText(bytes, fileName_, skips ? StrayBytes::ReadAsLatin1 : StrayBytes::Refuse);
  checkKeyDepth(text, fileName_);
  try {
    parse(text);
  } catch (const BadInput&) {
    const auto salvaged = skips ? salvageToml(text, firstSyntaxError) : std::nullopt;
    if (!salvaged) throw;
    parse(salvaged->text);
    if (root_.children.size() <= 1) throw;  // at most the format is left
    for (const SyntaxError& error : salvaged->errors) {
      losses_.push_back(fmt::format("{}:{}: {}", fileName_, error.line, error.cause));
    }
  }
  if (format != Format::Unnumbered) readFormat(static_cast<int>(format));
}

void Document::parse(std::string_view text) {
  try {
    root_ = nodeOf(toml::parse(text), "", {1, 1});
  } catch (const toml::parse_error& error) {
    fail({.line = error.source().begin.line}, printable(error.description(), 200));
  }
}

void Document::readFormat(int newest) {
  const DocumentNode* format = root_.find("format");
  if (!format)
    fail(root_,
         fmt::format("the line 'format = {}' is missing; it goes before any [table]", newest));
  const double number = at(*format, [&] { return toNumber(format->scalar()); });
  if (number > newest) {
    fail(*format,
         fmt::format("format {} is newer than this Descant, which reads {}", number, newest));
  }
  if (number < 1 || number != std::floor(number)) {
    fail(*format, fmt::format("there is no format {}; it must be {}", number, newest));
  }
  format_ = static_cast<int>(number);
}

std::string Document::placeOf(const DocumentNode& node) const {
  return fmt::format("{}:{}", fileName_, node.line);
}

void Document::fail(const DocumentNode& node, std::string_view cause) const {
  throw PlacedError(this, fmt::format("{}: {}", placeOf(node), cause));
}

void Document::warn(const DocumentNode& node, std::string_view text) {
  if (warnings_.size() >= kMaxWarnings) return;
  warnings_.push_back(fmt::format("{}: {}", placeOf(node), text));
}

void Document::warnOfUnknown(const DocumentNode& node, std::string_view name,
                             std::span<const std::string> known) {
  if (warnings_.size() >= kMaxWarnings) return;
  warn(node, fmt::format("unknown key '{}'{}", printable(name), didYouMean(name, known)));
}

void Document::checkKeys(const DocumentNode& table, const std::vector<std::string>& known) {
  for (const DocumentNode& child : table.table()) {
    const std::string name = child.name();
    if (std::find(known.begin(), known.end(), name) == known.end()) {
      warnOfUnknown(child, name, known);
    }
  }
}

std::string tomlString(std::string_view text) {
  std::string quoted = "\"";
  for (const unsigned char byte : text) {
    if (byte < 0x20 || byte == 0x7F) {
      quoted += fmt::format("\\u{:04X}", byte);
      continue;
    }
    if (byte == '"' || byte == '\\') quoted += '\\';
    quoted += static_cast<char>(byte);
  }
  return quoted + '"';
}

std::string tomlKey(std::string_view key) {
  constexpr std::string_view kBare = "abcdefghijklmnopqrstuvwxyz0123456789_-";
  const bool isBare = !key.empty() && lowercase(key).find_first_not_of(kBare) == std::string::npos;
  return isBare ? std::string(key) : tomlString(key);
}

}  // namespace descant
