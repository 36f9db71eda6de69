// One line of what liblo's oscdump prints: "e9c1a2b3.80000000 /note/on if 60 100.000000".
#pragma once

#include <optional>
#include <string_view>

#include "protocol/osc/osc_message.h"

namespace descant {

// Eight hexadecimal digits, a point, and eight more.
std::optional<Timetag> parseDumpedTimetag(std::string_view word);

// The line after its timetag. Throws BadInput.
OscMessage parseDumpedMessage(std::string_view line);

}  // namespace descant
