#include "addresses.h"

#include <algorithm>

#include "protocol/bad_input.h"
#include "protocol/osc/pattern.h"
#include "protocol/parameters/parameters.h"
#include "protocol/text/text.h"

namespace descant::ctl {
namespace {

constexpr std::string_view kServerCommands =
    "/status /sync /subscribe /subscribe/norm /unsubscribe /panic /midi /wave/series "
    "/wave/partials /wave/remove /wave/list /preset/list /tuning/list /record/start /record/stop "
    "/monitor/start /monitor/stop /dirt/play /dirt/handshake";
constexpr std::string_view kPartCommands =
    "/note/on /note/off /note/play /note/bend /note/pressure /note/timbre /sustain /bend "
    "/notes_off /dock/attach /dock/detach /dock/mode /dock/sidechain /dock/unchain /dock/list "
    "/preset/load /preset/save /tuning/load /midi/learn /midi/map /midi/unmap "
    "/preset/name /tuning/name /wave/shape";

}  // namespace

AddressPieces splitAddress(std::string_view address) {
  const std::string_view norm = address.substr(0, address.starts_with("/norm/") ? 5 : 0);
  address.remove_prefix(norm.size());
  const std::size_t slash = address.starts_with("/part/") ? address.find('/', 6) : 0;
  const std::size_t end = slash == std::string_view::npos ? 0 : slash;
  return {norm, address.substr(0, end), address.substr(end)};
}

std::vector<std::string> addressesBeside(std::string_view address) {
  const AddressPieces pieces = splitAddress(address);
  const std::string prefix = std::string(pieces.norm).append(pieces.part);
  std::vector<std::string> addresses;
  for (const Parameter& parameter : parameters()) {
    if (parameter.id >= kPartParams && !pieces.part.empty()) continue;
    addresses.push_back(prefix + '/' + parameter.address);
    if (!parameter.alias.empty()) addresses.push_back(prefix + '/' + parameter.alias);
  }
  const auto addCommands = [&](std::string_view list) {
    while (!list.empty()) addresses.push_back(prefix + std::string(takeWord(list)));
  };
  if (pieces.norm.empty()) addCommands(kPartCommands);
  if (prefix.empty()) addCommands(kServerCommands);
  return addresses;
}

void checkAddress(const std::string& address) {
  const std::string near = nearest(address, addressesBeside(address));
  if (near == address) return;
  throw BadInput("{} is not a parameter{}", printable(address),
                 near.empty() ? "" : "; did you mean " + printable(near) + "?");
}

OscMessage makeQuery(std::string_view address) {
  OscMessage query{std::string(address.starts_with('/') ? "" : "/").append(address), {}};
  const std::string_view rest = splitAddress(query.address).rest;
  if (isPattern(query.address) || findParameter(rest) != nullptr || rest.ends_with("/list") ||
      rest.ends_with("/name") || rest == "/status" || rest == "/midi/map") {
    return query;
  }
  checkAddress(query.address);
  throw BadInput("{} is a command; use send", printable(query.address));
}

}  // namespace descant::ctl
