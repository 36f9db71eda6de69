#include "config_edit.h"

#include <toml++/toml.h>

#include <algorithm>

#include "protocol/bad_input.h"
#include "protocol/text/text.h"

namespace descant::ctl {
namespace {

toml::table parseConfig(std::string_view text, const std::string& fileName) {
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    throw BadInput("{}:{}: {}", fileName, error.source().begin.line, error.description());
  }
}

// In any letter case, as the daemon reads it.
const toml::node* childOf(const toml::node* node, std::string_view key) {
  if (node == nullptr || !node->is_table()) return nullptr;
  for (const auto& [name, child] : *node->as_table()) {
    if (lowercase(name.str()) == key) return &child;
  }
  return nullptr;
}

// Lines count from 1.
std::size_t startOfLine(std::string_view text, std::size_t line) {
  std::size_t at = 0;
  while (--line > 0) at = std::min(text.find('\n', at), text.size() - 1) + 1;
  return at;
}

bool isOwnAddress(const toml::node& node) {
  const std::string address = lowercase(trim(node.value_or(std::string_view())));
  return address == "localhost" || address.starts_with("127.") || address == "::1" ||
         address == "[::1]";
}

}  // namespace

ConfigText::ConfigText(std::string text, std::string fileName)
    : text_(std::move(text)), fileName_(std::move(fileName)) {
  if (!text_.ends_with('\n')) text_ += '\n';
  parseConfig(text_, fileName_);
}

bool ConfigText::listensOnlyToItself() const {
  const toml::table root = parseConfig(text_, fileName_);
  const toml::node* listen = childOf(childOf(&root, "network"), "listen");
  if (listen == nullptr) return true;
  const toml::array* list = listen->as_array();
  return list != nullptr ? std::all_of(list->begin(), list->end(), isOwnAddress)
                         : isOwnAddress(*listen);
}

void ConfigText::setInNetwork(const std::string& key, const std::string& value) {
  const toml::table root = parseConfig(text_, fileName_);
  const toml::node* network = childOf(&root, "network");
  if (network == nullptr) {
    text_ += fmt::format("\n[network]\n{} = {}\n", key, value);
    return;
  }
  const std::size_t tableLine = network->source().begin.line;
  if (!network->is_table() || network->as_table()->is_inline()) {
    throw BadInput("{}:{}: write network as a [network] table first", fileName_, tableLine);
  }

  // Without a heading, its keys are dotted.
  const std::size_t tableStart = startOfLine(text_, tableLine);
  const bool hasHeading = trim(std::string_view(text_).substr(tableStart)).starts_with('[');
  std::size_t from = hasHeading ? startOfLine(text_, tableLine + 1) : tableStart, to = from;
  if (const toml::node* old = childOf(network, key)) {
    from = startOfLine(text_, old->source().begin.line);
    to = startOfLine(text_, old->source().end.line + 1);
  }
  text_.replace(from, to - from,
                fmt::format("{}{} = {}\n", hasHeading ? "" : "network.", key, value));
  parseConfig(text_, fileName_);
}

}  // namespace descant::ctl
