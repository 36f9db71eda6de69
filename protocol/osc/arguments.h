// What an OSC argument means, whichever type it came in. The to… functions throw BadInput.
#pragma once

#include <optional>
#include <string>

#include "protocol/osc/osc_message.h"

namespace descant {

// From i, f, d, h, T, F or a numeric string. Always finite.
std::optional<double> asNumber(const OscValue& value);
double toNumber(const OscValue& value);

// A number, or a name: c4 is 60, and C#4, cs4, db4 and :cs4 are 61. Without an octave it is the
// fourth. The range is not checked.
double toNote(const OscValue& value);

// A string, or a number written out, since a preset may be named 808.
std::string toText(const OscValue& value);

// In score syntax, whole and on one line. Pass it through printable() to shorten it.
std::string describe(const OscValue& value);
std::string describe(const OscMessage& message);

}  // namespace descant
