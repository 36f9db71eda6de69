#include "io/service/signals.h"

#include <sys/signalfd.h>

#include <csignal>
#include <system_error>

#include "io/service/reload.h"

namespace descant {
namespace {

Descriptor divertSignals() {
  // A closed connection is an error to report, not a reason to die.
  std::signal(SIGPIPE, SIG_IGN);

  sigset_t signals;
  sigemptyset(&signals);
  for (const int number : {SIGINT, SIGTERM, SIGHUP, reloadSignal()}) sigaddset(&signals, number);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  Descriptor descriptor(signalfd(-1, &signals, SFD_NONBLOCK | SFD_CLOEXEC));
  if (!descriptor) throw std::system_error(errno, std::generic_category(), "signalfd");
  return descriptor;
}

}  // namespace

Signals::Signals(EventLoop& loop, std::function<void(int, pid_t)> handler)
    : descriptor_(divertSignals()),
      watch_(loop, descriptor_.number(), [this, handler = std::move(handler)] {
        signalfd_siginfo signal{};
        while (::read(descriptor_.number(), &signal, sizeof signal) > 0) {
          handler(static_cast<int>(signal.ssi_signo), static_cast<pid_t>(signal.ssi_pid));
        }
      }) {}

}  // namespace descant
