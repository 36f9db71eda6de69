#include "protocol/text/config_path.h"

#include <cstdlib>
#include <vector>

namespace descant {

std::optional<std::filesystem::path> findConfig() {
  std::vector<std::filesystem::path> files;
  const char* own = std::getenv("XDG_CONFIG_HOME");
  const char* home = std::getenv("HOME");
  if (own != nullptr && *own == '/') {
    files.push_back(std::filesystem::path(own) / "descant/descant.toml");
  } else if (home != nullptr) {
    files.push_back(std::filesystem::path(home) / ".config/descant/descant.toml");
  }
  files.emplace_back(kSystemConfig);
  for (const auto& file : files) {
    std::error_code error;
    if (exists(file, error)) return file;
  }
  return std::nullopt;
}

}  // namespace descant
