// For which part, when, and from whom something is to happen.
#pragma once

#include "control/dispatch/osc_command.h"

namespace descant {

struct RequestContext {
  std::size_t part = 0;
  Frame frame = kAtOnce;
  std::shared_ptr<Client> by;  // may be null
  bool isOvertaken = false;    // see OscRequest
};

inline RequestContext contextOf(const OscRequest& request) {
  return {request.part, request.frame, request.client, request.isOvertaken};
}

}  // namespace descant
