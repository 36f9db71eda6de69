// The TouchOSC layout: its pages and controls.
#pragma once

#include <cstddef>
#include <string>

namespace descant::tosc {

// The XML of the layout that plays and edits one part, counted from 0.
std::string makeLayout(std::size_t part);

}  // namespace descant::tosc
