// Who may talk to the daemon, and where it listens.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/net/endpoint.h"
#include "io/net/logins.h"
#include "io/net/network_config.h"

namespace descant {

struct Subnet {
  Endpoint base;
  unsigned bits = 0;  // of all 128, for IPv4 too

  // "10.0.0.5" or "192.168.1.0/24". Throws BadInput.
  static Subnet parse(std::string_view text);

  bool contains(const Endpoint& endpoint) const;
};

class AccessRules {
 public:
  // Throws BadInput for a bad entry.
  explicit AccessRules(const NetworkConfig& config);

  bool admits(const Endpoint& sender) const;
  Logins& logins() { return logins_; }
  const Logins& logins() const { return logins_; }

  // These take HTTP headers. A page elsewhere can make a browser connect here, and can point a
  // name of its own at this machine, but it cannot choose either header.
  bool knowsHost(std::string_view host) const;
  bool trustsOrigin(std::string_view origin, std::string_view host) const;

  // The name under which Avahi publishes this machine, which its own config may choose.
  void setAvahiHost(std::string_view name);

 private:
  Logins logins_;
  std::vector<Subnet> allowed_;
  std::vector<std::string> hosts_;
  std::string avahiHost_;
};

struct ListenAddress {
  Endpoint endpoint;
  bool isOptional = false;  // implied only, so a machine without IPv6 does without it
};

// No two of them overlap. Throws BadInput for a bad entry.
std::vector<ListenAddress> listenAddresses(const NetworkConfig& config);

// Whether multicast DNS may call that machine so: NAME.local, or with a number that is counted up
// while another machine has the name. After pi come pi-2 and pi-3, and after pi-4 comes pi-5.
bool isLocalNameOf(std::string_view name, std::string_view machine);

// In lower case. It is read afresh, since it may be set after the daemon has started.
std::string machineName();

}  // namespace descant
