// What descantctl knows of the daemon's addresses.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "protocol/osc/address.h"
#include "protocol/osc/osc_message.h"

namespace descant::ctl {

// Every whole address that has the same prefixes as this one.
std::vector<std::string> addressesBeside(std::string_view address);

// Throws BadInput, with the nearest address, unless it is a parameter or a command.
void checkAddress(const std::string& address);

// The message that asks for an address, which may lack its slash. Throws BadInput for a command,
// since that would not ask but act.
OscMessage makeQuery(std::string_view address);

}  // namespace descant::ctl
