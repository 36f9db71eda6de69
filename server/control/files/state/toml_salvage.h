// Makes a TOML text with syntax errors readable by blanking the lines that hold them.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace descant {

struct SyntaxError {
  std::size_t line = 1;
  std::string cause;
};

struct SalvagedToml {
  std::string text;  // every line keeps its number
  std::vector<SyntaxError> errors;
};

using FirstSyntaxError = std::function<std::optional<SyntaxError>(std::string_view)>;

// A bad row of a list costs that row, and a bad value its key. A bad [header] costs its table,
// whose keys would otherwise join the table above. Gives nothing if there are too many errors.
std::optional<SalvagedToml> salvageToml(std::string_view text, const FirstSyntaxError& firstError);

}  // namespace descant
