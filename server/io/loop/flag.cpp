#include "io/loop/flag.h"

#include <poll.h>
#include <sys/eventfd.h>

#include <array>
#include <system_error>

namespace descant {

Flag::Flag() : counter_(eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC)) {
  if (!counter_) throw std::system_error(errno, std::generic_category(), "eventfd");
}

void Flag::raise() { eventfd_write(descriptor(), 1); }

bool Flag::lower() {
  eventfd_t count = 0;
  return eventfd_read(descriptor(), &count) == 0;
}

bool Flag::wait(std::chrono::milliseconds time, const Flag* other) const {
  std::array<pollfd, 2> flags{{{descriptor(), POLLIN}, {other ? other->descriptor() : -1, POLLIN}}};
  while (poll(flags.data(), flags.size(), static_cast<int>(time.count())) < 0 && errno == EINTR) {
  }
  return flags[0].revents != 0;
}

}  // namespace descant
