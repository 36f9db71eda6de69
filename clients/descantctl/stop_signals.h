// Defers the signals that would end descantctl, so that it can notice them and stop cleanly.
#pragma once

#include <sys/signalfd.h>
#include <unistd.h>

#include <csignal>

namespace descant::ctl {

class StopSignals {
 public:
  StopSignals() {
    sigset_t signals;
    sigemptyset(&signals);
    for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE})
      sigaddset(&signals, number);
    sigprocmask(SIG_BLOCK, &signals, nullptr);
    descriptor_ = signalfd(-1, &signals, SFD_NONBLOCK | SFD_CLOEXEC);
  }
  ~StopSignals() { close(descriptor_); }
  StopSignals(const StopSignals&) = delete;
  StopSignals& operator=(const StopSignals&) = delete;

  // Readable when a signal has come.
  int descriptor() const { return descriptor_; }

  // The number of the first signal, or 0.
  int caught() {
    signalfd_siginfo info = {};
    if (caught_ == 0 && read(descriptor_, &info, sizeof info) > 0) {
      caught_ = static_cast<int>(info.ssi_signo);
    }
    return caught_;
  }

 private:
  int descriptor_;
  int caught_ = 0;
};

}  // namespace descant::ctl
