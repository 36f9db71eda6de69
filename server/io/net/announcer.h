// Announces _osc._udp, _osc._tcp and _oscjson._tcp through Avahi, from a thread of its own because
// Avahi's calls block. Without Avahi it warns once and keeps trying.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <thread>

#include "io/loop/flag.h"

namespace descant {

class Announcer {
 public:
  struct Service {
    std::string name;
    std::uint16_t port = 0;
    bool overV4 = false;
    bool overV6 = false;
    // Called on that thread with the machine's name, such as pi-2.local, whenever Avahi has one.
    std::function<void(const std::string&)> onHostName;
  };

  explicit Announcer(Service service);
  ~Announcer() { stop_.raise(); }

 private:
  Flag stop_;
  std::jthread thread_;
};

}  // namespace descant
