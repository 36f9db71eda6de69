// /login and /logout, and the cookie that a browser keeps between them. Control thread.
#pragma once

#include "io/net/http/page.h"
#include "io/net/logins.h"

namespace descant {

class LoginRoutes {
 public:
  LoginRoutes(Logins& logins, std::uint16_t port);

  std::weak_ptr<const Login> loginOf(std::string_view cookies) const;
  Right rightOf(const PageRequest& request) const;
  Page refusal() const;

  Route logIn(const PageRequest& request) const;
  Route logOut(const PageRequest& request) const;

 private:
  std::string_view tokenIn(std::string_view cookies) const;
  std::string cookieHeader(std::string_view token) const;

  Logins& logins_;
  std::string cookieName_;  // with the port, which cookies do not tell apart
};

}  // namespace descant
