// The password, who has given it, and what the others may do. Control thread.
#pragma once

#include <deque>
#include <map>
#include <memory>

#include "control/dispatch/rate_limit.h"
#include "io/net/endpoint.h"
#include "protocol/osc/commands.h"

namespace descant {

// It lasts as long as Logins, or the connection that has made it, holds it.
struct Login {
  std::string token;  // for a cookie
};

class Logins {
 public:
  explicit Logins(std::string passwordHash) : hash_(std::move(passwordHash)) {}

  bool hasPassword() const { return !hash_.empty(); }
  Right rightOf(const Endpoint& remote, bool isLoggedIn) const;
  // Why one who is not logged in lacks a right, and how to get it.
  std::string explainRefusal() const;

  // Throws BadInput if that address has tried too often, or if there is no password.
  void countTry(const Endpoint& remote);
  // Any thread; slow.
  bool isPassword(const std::string& given) const;
  // After the right password.
  std::shared_ptr<const Login> logIn(const Endpoint& remote);

  // For a browser, which comes back with the token.
  void keep(std::shared_ptr<const Login> login);
  std::weak_ptr<const Login> find(std::string_view token) const;
  void logOut(std::string_view token);

 private:
  struct Tries {
    RateLimit limit;
    std::uint64_t last = 0;
  };

  const std::string hash_;
  std::map<Endpoint, Tries> tries_;  // by address
  std::uint64_t lastTry_ = 0;
  std::deque<std::shared_ptr<const Login>> kept_;  // the oldest first
};

}  // namespace descant
