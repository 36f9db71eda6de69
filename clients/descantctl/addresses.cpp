#include "addresses.h"

#include <algorithm>
#include <array>

#include "protocol/bad_input.h"
#include "protocol/osc/commands.h"
#include "protocol/osc/pattern.h"
#include "protocol/parameters/parameters.h"
#include "protocol/text/text.h"

namespace descant::ctl {

std::vector<std::string> addressesBeside(std::string_view address) {
  const AddressPieces pieces = splitAddress(address);
  const std::string prefix(address.substr(0, address.size() - pieces.rest.size()));
  std::vector<std::string> addresses;
  for (const Parameter& parameter : parameters()) {
    if (parameter.id >= kPartParams && !pieces.part.empty()) continue;
    addresses.push_back(prefix + '/' + parameter.address);
    if (!parameter.alias.empty()) addresses.push_back(prefix + '/' + parameter.alias);
  }
  for (const CommandSpec& command : commandSpecs()) {
    if (pieces.isNormalized || command.address.ends_with("/N")) continue;
    if (command.isForPart() || prefix.empty())
      addresses.push_back(prefix + std::string(command.address));
  }
  return addresses;
}

void checkAddress(const std::string& address) {
  const std::string near = nearest(address, addressesBeside(address));
  if (near == address) return;
  throw BadInput("{} is not a parameter{}", printable(address),
                 near.empty() ? "" : "; did you mean " + printable(near) + "?");
}

OscMessage makeQuery(std::string_view address) {
  constexpr auto kOtherQueries = std::to_array<std::string_view>(
      {"/midi/map", "/midi/inputs", "/transport/beat", "/transport/running", "/preset/edited",
       "/preset/history", "/preset/favourites", "/setup/set_list", "/dock/values",
       "/device/choice"});
  OscMessage query{std::string(address.starts_with('/') ? "" : "/").append(address), {}};
  const std::string_view rest = splitAddress(query.address).rest;
  if (isPattern(query.address) || findParameter(rest) != nullptr || rest.ends_with("/list") ||
      rest.ends_with("/name") || rest == "/status" || std::ranges::count(kOtherQueries, rest) > 0) {
    return query;
  }
  checkAddress(query.address);
  throw BadInput("{} is a command; use send", printable(query.address));
}

}  // namespace descant::ctl
