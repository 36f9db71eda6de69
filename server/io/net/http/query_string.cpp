#include "io/net/http/query_string.h"

#include <algorithm>
#include <charconv>

namespace descant {

std::vector<QueryField> parseQueryString(std::string_view query) {
  std::vector<QueryField> fields;
  while (!query.empty()) {
    const std::string_view field = query.substr(0, query.find('&'));
    query.remove_prefix(std::min(field.size() + 1, query.size()));
    const std::size_t equals = field.find('=');
    std::string name = decodePercents(field.substr(0, equals));
    for (char& letter : name) {
      if (letter >= 'a' && letter <= 'z') letter -= 'a' - 'A';
    }
    if (!name.empty()) fields.push_back({std::move(name), equals != std::string_view::npos});
  }
  return fields;
}

std::string decodePercents(std::string_view text) {
  std::string decoded;
  for (std::size_t at = 0; at < text.size(); ++at) {
    unsigned char byte = text[at];
    if (byte == '%' && at + 2 < text.size()) {
      const char* const digits = text.data() + at + 1;
      unsigned char value = 0;
      if (std::from_chars(digits, digits + 2, value, 16).ptr == digits + 2) {
        byte = value;
        at += 2;
      }
    }
    decoded += static_cast<char>(byte);
  }
  return decoded;
}

}  // namespace descant
