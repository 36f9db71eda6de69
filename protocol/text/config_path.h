// Where the daemon's config is, unless a flag names it.
#pragma once

#include <filesystem>
#include <optional>

namespace descant {

inline constexpr const char* kSystemConfig = "/etc/descant/descant.toml";

// The user's config file, else the system's, if either exists.
std::optional<std::filesystem::path> findConfig();

}  // namespace descant
