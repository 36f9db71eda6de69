// The mixer page of the TouchOSC layout: every part, the buses and the set-up's name.
#pragma once

#include <string>

#include "tosc.h"

namespace descant::tosc {

// The nodes of the page, which fill an area at its corner.
std::string mixerPage(Nodes& nodes, Frame area);

}  // namespace descant::tosc
