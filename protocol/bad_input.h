// Something a user sent or saved cannot be used. what() is one line for that user that names the
// cause; for a file it starts with "file:line: ".
#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

namespace descant {

class BadInput : public std::runtime_error {
 public:
  template <class... Args>
  explicit BadInput(fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

}  // namespace descant
