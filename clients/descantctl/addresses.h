// What descantctl knows of the daemon's addresses.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "protocol/osc/osc_message.h"

namespace descant::ctl {

// "/norm/part/2/op/a/ratio" is {"/norm", "/part/2", "/op/a/ratio"}. Either prefix may be absent.
struct AddressPieces {
  std::string_view norm;
  std::string_view part;
  std::string_view rest;
};
AddressPieces splitAddress(std::string_view address);

// Every whole address that has the same prefixes as this one.
std::vector<std::string> addressesBeside(std::string_view address);

// Throws BadInput, with the nearest address, unless it is a parameter or a command.
void checkAddress(const std::string& address);

// The message that asks for an address, which may lack its slash. Throws BadInput for a command,
// since that would not ask but act.
OscMessage makeQuery(std::string_view address);

}  // namespace descant::ctl
