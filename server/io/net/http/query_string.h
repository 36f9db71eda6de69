// The part of an HTTP target after its question mark, as OSCQuery's clients and browsers write it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace descant {

struct QueryField {
  std::string name;  // in capitals, as OSCQuery's attributes are
  bool hasValue = false;
};

// "value&RANGE=1" gives VALUE and RANGE. No attribute takes a value, so none is kept.
std::vector<QueryField> parseQueryString(std::string_view query);

std::string decodePercents(std::string_view text);

}  // namespace descant
