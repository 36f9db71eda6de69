// From OSC arguments and the values of files to what the model holds. All throw BadInput.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "protocol/midi/knob.h"
#include "protocol/osc/osc_message.h"
#include "protocol/parameters/mod_source.h"
#include "protocol/parameters/parameters.h"

namespace descant {

// "; did you mean 'x'?", or nothing.
std::string didYouMean(std::string_view typo, std::span<const std::string> known);

// Addresses and aliases within a part, without the leading slash; the server's are last.
std::span<const std::string> parameterAddresses();

// By name in any letter case, or by index. `what` names the choice in the error.
std::size_t toChoice(const OscValue& value, std::span<const std::string> names,
                     std::string_view what);

// Rounded, and refused outside the range.
int toWhole(const OscValue& value, int least, int most, std::string_view what);

const Parameter& toParameter(const OscValue& value);
ModSource toModSource(const OscValue& value);

// One that a MIDI controller can set.
const Parameter& toMappable(const OscValue& value);
std::uint8_t toController(const OscValue& value);
KnobMode toKnobMode(const OscValue& value, std::uint8_t controller);

// For a parameter that is a number. Clamped.
float toParameterValue(const Parameter& parameter, const OscValue& value);

// What a built-in wave is kept for, if the parameter cannot take it. Else null.
const char* onlyUseOfWave(const Parameter& parameter, std::string_view name);

// Empty, or a valid name.
std::string toSampleSetName(const OscValue& value);

// For any other: a wave, a sequence, levels or a set of samples, in the form that Preset::lists
// has.
std::vector<OscValue> toParameterList(const Parameter& parameter, std::span<const OscValue> values);

}  // namespace descant
