// Each trap catches its offence on an audio thread, and lets it pass on any other.
#include "audio/realtime/traps.h"

#include <gtest/gtest.h>

#include <csignal>
#include <string>

#include "audio/realtime/offences.h"

namespace descant::test {
namespace {

// Even _exit() is a system call, which would end an audio thread with SIGSYS.
void commitAndAbort(const Offence& offence) {
  becomeAudioThread();
  offence.commit();
  __builtin_trap();
}

TEST(Traps, CatchEachOffence) {
  if (!kHasTraps) GTEST_SKIP() << "the sanitizer has the allocator";
  const auto isTrapped = [](int status) {
    return WIFSIGNALED(status) && WTERMSIG(status) != SIGSYS;
  };
  for (const Offence& offence : offence::kAll) {
    if (offence.trapped.empty()) {
      EXPECT_EXIT(commitAndAbort(offence), testing::KilledBySignal(SIGSYS), "") << offence.name;
    } else {
      const std::string report = "the audio thread called " + std::string(offence.trapped) + "\n";
      EXPECT_EXIT(commitAndAbort(offence), isTrapped, report) << offence.name;
    }
  }
}

TEST(Traps, LeaveOtherThreadsAlone) {
  const auto commitAndExit = [](const Offence& offence) {
    try {
      offence.commit();
    } catch (int) {
      _exit(0);
    }
    _exit(0);
  };
  if (!kHasTraps) GTEST_SKIP() << "the sanitizer has the allocator";
  for (const Offence& offence : offence::kAll) {
    EXPECT_EXIT(commitAndExit(offence), testing::ExitedWithCode(0), "") << offence.name;
  }
}

}  // namespace
}  // namespace descant::test
