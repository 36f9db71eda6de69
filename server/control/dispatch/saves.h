#pragma once

#include <memory>
#include <optional>
#include <set>

#include "control/dispatch/client.h"
#include "control/worker.h"

namespace descant {

// What clients have asked to be written to the disk. Their notes do not wait for it, but their
// /sync does. Control thread.
class Saves {
 public:
  using Done = std::function<void(const std::optional<std::string>& failure)>;

  explicit Saves(Worker& worker) : worker_(worker) {}

  // Throws BadInput if too many are under way.
  void checkRoom() const;

  // Has the worker run `write`, which may throw.
  void run(const std::shared_ptr<Client>& client, std::function<void()> write, Done done);

  // Jobs end in order, so a job that is given to the worker now ends after these.
  bool areUnderWayFor(const Client& client) const { return clients_.contains(&client); }

  bool isCongested() const;

 private:
  Worker& worker_;
  std::multiset<const Client*> clients_;  // an entry for each save
};

}  // namespace descant
