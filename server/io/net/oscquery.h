// OSCQuery: the address space as JSON, made from the parameter table and the list of commands.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "io/net/network_config.h"
#include "io/net/page.h"

namespace descant {

class Controller;

class OscQuery {
 public:
  struct Node;

  OscQuery(const Controller& controller, const NetworkConfig& config);

  // `attribute` is what follows the question mark, if anything does.
  Page get(const std::string& path, std::string_view attribute) const;

  bool has(std::string_view path) const { return find(path) != nullptr; }

 private:
  const Node* find(std::string_view path) const;

  const Controller& controller_;
  std::string hostInfo_;
  mutable std::shared_ptr<const Node> root_;  // built at first use, when all commands are there
};

}  // namespace descant
