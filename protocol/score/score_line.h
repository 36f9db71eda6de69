// The syntax of one message in a text score, which is also what descantctl reads.
#pragma once

#include <string_view>

#include "protocol/osc/osc_message.h"

namespace descant {

// An unquoted word: an int or a double if it reads as a number, and otherwise a string. So is a
// whole number with a leading zero.
OscValue parseWord(std::string_view word);

// "/address args… # comment", the reverse of describe(). Throws BadInput.
OscMessage parseMessage(std::string_view line);

}  // namespace descant
