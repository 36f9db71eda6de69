// OSCQuery: the address space as JSON, made from the parameter table and the list of commands.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "io/net/http/page.h"
#include "io/net/http/query_string.h"
#include "io/net/network_config.h"

namespace descant {

class Controller;

class OscQuery {
 public:
  struct Node;

  OscQuery(const Controller& controller, const NetworkConfig& config);

  // The attributes that the fields name, or without any the whole subtree.
  Page get(const std::string& path, const std::vector<QueryField>& fields) const;

  // Whether it is a NAME=VALUE that is no attribute, such as links and HTTP libraries add.
  static bool isForeign(const QueryField& field);

  bool has(std::string_view path) const { return find(path) != nullptr; }

 private:
  const Node* find(std::string_view path) const;

  const Controller& controller_;
  std::string hostInfo_;
  mutable std::shared_ptr<const Node> root_;  // built at first use, when all commands are there
};

}  // namespace descant
