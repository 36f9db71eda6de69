// The daemon as a process: it starts, reloads its config and stops.
#pragma once

#include <functional>

#include "io/service/config.h"

namespace descant {

// Reads the config and applies the flags. Throws BadInput.
using ConfigLoader = std::function<Config()>;

// Runs the daemon until SIGINT or SIGTERM, reading the config again at each SIGHUP or
// askToReload(). Throws BadInput if it cannot start.
void serve(const ConfigLoader& source);

// Throws BadInput if the config is bad; otherwise prints its warnings and main settings.
void checkConfig(const ConfigLoader& source);

}  // namespace descant
