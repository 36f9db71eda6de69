#include "control/dispatch/osc_command.h"

#include "control/dispatch/replies.h"
#include "protocol/bad_input.h"

namespace descant {

void OscRequest::expectArguments(std::size_t least, std::size_t most) const {
  const std::size_t count = arguments().size();
  if (count >= least && count <= most) return;
  throw BadInput("too {} arguments; it takes {}", count < least ? "few" : "many",
                 command->spec->arguments.empty() ? "none" : command->spec->arguments);
}

void OscRequest::reply(OscMessage answer) const { replies->send(client, std::move(answer), frame); }

}  // namespace descant
