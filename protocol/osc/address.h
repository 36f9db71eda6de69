// The prefixes of Descant's addresses: /norm and /part/N.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace descant {

// "/norm/part/2/op/a/ratio" is {true, "/part/2", 2, "/op/a/ratio"}. /norm may also follow the part.
struct AddressPieces {
  bool isNormalized = false;
  std::string_view part;          // empty if there is none
  std::optional<int> partNumber;  // as written, and unchecked; none for a pattern such as /part/*
  std::string_view rest;          // from its slash
};
AddressPieces splitAddress(std::string_view address);

// The number that a segment such as "/12" is, if it is one.
std::optional<int> segmentNumber(std::string_view segment);

// "/part/3" for the part with index 2.
std::string partPrefix(std::size_t part);

}  // namespace descant
