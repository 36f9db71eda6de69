// What HTTP serves: the panel at / for a browser, its files under /panel/, logins, the user's
// files, and OSCQuery.
#pragma once

#include <filesystem>
#include <map>
#include <string_view>

#include "io/net/http/login_routes.h"
#include "io/net/network_config.h"

namespace descant {

class Controller;
class OscQuery;

class Website {
 public:
  // Reads the panel's files now, so that no request waits for the disk or can name another file.
  Website(const NetworkConfig& config, const OscQuery& query, Controller& controller,
          Logins& logins);

  Route route(const PageRequest& request) const;
  const LoginRoutes& logins() const { return logins_; }

  const OscQuery& query() const { return query_; }

 private:
  void loadFolder(const std::filesystem::path& folder, const std::string& route);

  Page get(const PageRequest& request, std::string path) const;

  const OscQuery& query_;
  Controller& controller_;
  LoginRoutes logins_;
  std::map<std::string, Page, std::less<>> files_;
};

}  // namespace descant
