#include "protocol/osc/address.h"

#include <charconv>

namespace descant {
namespace {

bool takeNorm(std::string_view& address) {
  constexpr std::string_view kNorm = "/norm/";
  if (!address.starts_with(kNorm)) return false;
  address.remove_prefix(kNorm.size() - 1);
  return true;
}

}  // namespace

AddressPieces splitAddress(std::string_view address) {
  constexpr std::string_view kPart = "/part/";
  AddressPieces pieces{.isNormalized = takeNorm(address)};
  pieces.rest = address;
  const std::size_t end = address.find('/', kPart.size());
  if (!address.starts_with(kPart) || end == std::string_view::npos) return pieces;
  pieces.part = address.substr(0, end);
  pieces.partNumber = segmentNumber(pieces.part.substr(kPart.size() - 1));
  pieces.rest = address.substr(end);
  if (pieces.partNumber && !pieces.isNormalized) pieces.isNormalized = takeNorm(pieces.rest);
  return pieces;
}

std::optional<int> segmentNumber(std::string_view segment) {
  if (segment.size() < 2 || segment[1] == '-') return std::nullopt;
  int number = 0;
  const char* end = segment.data() + segment.size();
  const auto [stop, error] = std::from_chars(segment.data() + 1, end, number);
  if (error != std::errc() || stop != end) return std::nullopt;
  return number;
}

std::string partPrefix(std::size_t part) { return "/part/" + std::to_string(part + 1); }

}  // namespace descant
