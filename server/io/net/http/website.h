// What HTTP serves: the panel at / for a browser, its files under /panel/, and OSCQuery.
#pragma once

#include <filesystem>
#include <map>
#include <string_view>

#include "io/net/http/page.h"

namespace descant {

class OscQuery;

class Website {
 public:
  // Reads the panel's files now, so that no request waits for the disk or can name another file.
  Website(const std::filesystem::path& panel, const OscQuery& query);

  Page get(std::string_view target, std::string_view accept) const;

  const OscQuery& query() const { return query_; }

 private:
  void loadFolder(const std::filesystem::path& folder, const std::string& route);

  const OscQuery& query_;
  std::map<std::string, Page, std::less<>> files_;
};

}  // namespace descant
