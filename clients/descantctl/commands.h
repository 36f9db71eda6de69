// The commands of descantctl. Each returns the exit code, or throws BadInput or NoAnswer.
#pragma once

#include <string>

#include "connection.h"
#include "options.h"

namespace descant::ctl {

// Sends one message and prints its answers.
int exchange(const Options& options, Connection& connection, const OscMessage& message);

int watch(const Options& options, const std::string& pattern);
int play(const Options& options, const std::string& path);
int repl(const Options& options);
// Writes to the daemon's config, which is found if `file` is empty.
int setPassword(const std::string& file);

}  // namespace descant::ctl
