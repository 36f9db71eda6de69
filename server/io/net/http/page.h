// The answer to an HTTP request.
#pragma once

#include <functional>
#include <string>

namespace descant {

struct Page {
  unsigned status = 200;
  std::string type = "application/json";
  std::string body;

  // If set, it appends to the body and returns whether there is more. A long page is made in such
  // slices so that notes get through between them.
  std::function<bool(std::string&)> writeMore;

  static Page error(unsigned status, const std::string& cause) {
    return {status, "text/plain; charset=utf-8", cause + "\n"};
  }
};

}  // namespace descant
