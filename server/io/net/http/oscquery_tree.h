// The fixed part of OSCQuery's tree.
#pragma once

#include <deque>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "control/dispatch/osc_command.h"
#include "io/net/http/oscquery.h"
#include "protocol/parameters/parameters.h"

namespace descant {

// All parts share one subtree, so a node does not know its own path.
struct OscQuery::Node {
  std::map<std::string, std::string, std::less<>> attributes;  // each value is JSON
  std::vector<std::pair<std::string, std::shared_ptr<Node>>> children;
  bool hasValue = false;
  const Parameter* wave = nullptr;  // if it is one, its RANGE is the waves that there are now

  Node* child(std::string_view name) const;
};

std::shared_ptr<const OscQuery::Node> buildOscQueryTree();

// Bytes that are not UTF-8 become U+FFFD.
std::string toJson(std::string_view text);

}  // namespace descant
