// What clients have asked to be written to the disk. Their notes do not wait for it, but their
// /sync does. Control thread.
#pragma once

#include <list>
#include <memory>
#include <optional>

#include "control/dispatch/client.h"
#include "control/worker.h"

namespace descant {

class Saves {
 public:
  using Done = std::function<void(const std::optional<std::string>& failure)>;

  // Throws BadInput if too many are under way.
  void checkRoom() const;

  // Has the worker run `write`, which may throw.
  void run(Worker& worker, const std::shared_ptr<Client>& client, std::function<void()> write,
           Done done);

  // Runs `action` once the saves that the client has under way now have ended; at once if none.
  void after(const Client& client, std::function<void()> action);

  bool areUnderWayFor(const Client& client) const;
  bool isCongested() const;

 private:
  struct Save {
    std::shared_ptr<Client> client;
    std::list<std::function<void()>> waiting;  // for this one and its client's earlier ones
  };
  using Place = std::list<Save>::iterator;

  Save* lastOf(const Client& client, Place before);
  void finish(Place save);

  std::list<Save> saves_;  // in the order of their starts
};

}  // namespace descant
