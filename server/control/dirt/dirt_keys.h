// Which keys of /dirt/play are played, so that the others can be reported.
#pragma once

#include "control/dirt/dirt_event.h"
#include "control/dispatch/osc_command.h"
#include "control/feedback/notices.h"

namespace descant {

// Says once for each key why it has no effect.
void reportUnplayedKeys(const DirtEvent& event, Dialect dialect, bool playsSample,
                        const OscRequest& request, Notices& notices);

}  // namespace descant
