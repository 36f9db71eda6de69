// The sound cards, and the choice among them. The choice is a file that descant-jackd watches, so
// there is one only where systemd runs both and names the file in $DESCANT_DEVICE_FILE.
#pragma once

#include "control/controller.h"

namespace descant {

// /device/list, /device/choice and /device/choose.
void addDeviceCommands(Controller& controller);

}  // namespace descant
