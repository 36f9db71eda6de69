// An HTTP request, and the answer to it.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "io/net/endpoint.h"
#include "protocol/byte_reader.h"

namespace descant {

// Without its body. The views last while it is being routed.
struct PageRequest {
  std::string_view method;  // GET also for HEAD
  std::string_view target;
  std::string_view accept;
  std::string_view cookies;
  std::optional<std::uint64_t> length;
  Endpoint remote;
};

struct Page {
  unsigned status = 200;
  std::string type = "application/json";
  std::string body;
  // If set, it appends to the body and returns whether there is more. A long page is made in such
  // slices so that notes get through between them.
  std::function<bool(std::string&)> writeMore;
  // If set, a worker calls it for the body, piece by piece until one is empty.
  std::function<std::string()> readPiece;
  std::optional<std::uint64_t> length;  // of all the pieces
  std::vector<std::string> headers;     // further ones, as "Name: value"

  static Page error(unsigned status, const std::string& cause) {
    return {status, "text/plain; charset=utf-8", cause + "\n"};
  }
  static Page done() { return {204, "text/plain"}; }
  static Page notAllowed(const std::string& methods) {
    Page page = error(405, "only " + methods + " are served here");
    page.headers.push_back("Allow: " + methods);
    return page;
  }
};

// A page that needs the request's body, or a worker. What a step throws becomes the answer.
struct SlowPage {
  // On a worker. All but `finish` are optional.
  std::function<void()> begin;
  std::function<void(Bytes)> take;
  std::function<Page()> finish;
  // On the control thread again, unless a step has thrown.
  std::function<void(Page&)> after;
};

using Route = std::variant<Page, SlowPage>;

}  // namespace descant
