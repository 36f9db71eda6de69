// /files and /backup, for a client that has the right. docs/files.md describes them.
#pragma once

#include <exception>

#include "io/net/http/page.h"

namespace descant {

class Controller;

bool isFileRoute(std::string_view path);

// `path` is the target's, decoded. Throws BadInput.
Route routeFiles(Controller& controller, const PageRequest& request, std::string_view path);

// With the status that suits the kind of error.
Page pageOfError(const std::exception& error);

}  // namespace descant
