#include "io/net/osc/connection.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace descant {

void Connection::close() {
  if (std::exchange(isClosed_, true)) return;
  Connections& owner = hub_.connections;
  if (!owner.sweep_.isSet()) owner.sweep_.set({}, [&owner] { owner.sweep(); });
}

void Connections::add(const std::shared_ptr<Connection>& connection) {
  all_.push_back(connection);
  connection->start();
}

bool Connections::makeRoom() {
  const auto holdsPlace = [](const auto& one) { return !one->isClosed() && one->isCounted(); };
  if (std::cmp_less(std::ranges::count_if(all_, holdsPlace), kMaxConnections)) return true;
  const auto spare = std::ranges::find_if(
      all_, [&](const auto& one) { return holdsPlace(one) && one->isDispensable(); });
  if (spare == all_.end()) return false;
  (*spare)->close();
  return true;
}

void Connections::warn(const Endpoint& remote, std::string_view cause) {
  warning_.log(fmt::format("closed the connection from {}: {}", remote.text(), cause));
}

void Connections::sweep() {
  for (const std::shared_ptr<Connection>& connection : std::exchange(all_, {})) {
    if (connection->isClosed()) {
      connection->cleanUp();
    } else {
      all_.push_back(connection);
    }
  }
}

}  // namespace descant
