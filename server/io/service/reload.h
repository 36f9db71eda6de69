// How `descantd --reload` has a running daemon read its config, and hears how that went. It is done
// with signals, so the right to do so is the same as for SIGHUP.
#pragma once

#include <sys/types.h>

#include <csignal>

namespace descant {

// Unlike SIGHUP it is queued, so that each of several askers is heard.
inline int reloadSignal() { return SIGRTMIN; }

// Returns once the new config is in use. Throws BadInput if the daemon has kept the old one, is not
// there or does not answer.
void askToReload(pid_t daemon);

void answerReload(pid_t asker, bool isAdopted);

}  // namespace descant
