// Tab completion of addresses and arguments.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "options.h"

namespace descant::ctl {

// What the last of a message's words may become, sorted. The first word is the address. A path is
// completed a segment at a time, and ends in a slash while there is more. Names of presets and
// waves come from the daemon, if it answers at once.
std::vector<std::string> completeMessage(const Options& options,
                                         std::span<const std::string> words);

}  // namespace descant::ctl
