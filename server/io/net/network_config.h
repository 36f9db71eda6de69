// The [network] table of the config, and the checks of its entries.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace descant {

inline constexpr std::uint16_t kSuperDirtPort = 57120;
inline constexpr std::uint16_t kScsynthPort = 57110;

struct NetworkConfig {
  std::vector<std::string> listen;  // IP addresses or "localhost"; none is loopback, IPv4 and IPv6
  std::uint16_t port = 7770;        // for UDP and TCP

  // Addresses and networks ("10.0.0.5", "192.168.1.0/24", "::/0") that may send; at first the
  // private and link-local ones. 127.0.0.1 and ::1 may always send.
  std::vector<std::string> allow = {"127.0.0.0/8",    "10.0.0.0/8",     "172.16.0.0/12",
                                    "192.168.0.0/16", "169.254.0.0/16", "fc00::/7",
                                    "fe80::/10"};
  std::vector<std::string> hosts;  // further names under which a browser may ask for this machine

  std::string passwordHash;  // as crypt(3) has it; empty if there is no password

  // "host:port" or "[IPv6]:port" of apps that get every change over UDP without asking.
  std::vector<std::string> feedback;
  std::vector<std::string> feedbackNormalised;

  bool dirt = false;  // also take UDP on SuperDirt's port
  std::uint16_t dirtPort = kSuperDirtPort;
  std::optional<std::uint16_t> dirtBusPort;  // where Tidal sends /c_set; 0 is off

  std::string name = "descant";  // as announced
  std::filesystem::path panel;   // the folder that holds the panel's index.html
};

// Each throws BadInput if the text cannot be such an entry. None of them uses the network.
void checkListenAddress(const std::string& address);
void checkAllowEntry(const std::string& entry);
void checkHostName(const std::string& name);
void checkPasswordHash(const std::string& hash);
void checkFeedbackTarget(const std::string& target);

}  // namespace descant
