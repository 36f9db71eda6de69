// Catches a thread that allocates, frees, locks or calls the system. traps.cpp replaces those
// functions of the C and C++ libraries in whatever program it is linked into, or preloaded into.
// A lock inside the C library, such as that of rand(), shows only when it has to wait.
#pragma once

#include <initializer_list>

namespace descant::test {

// A sanitizer has its own allocator, locks and system calls, so nothing is trapped under one.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define DESCANT_HAS_TRAPS 0
#else
#define DESCANT_HAS_TRAPS 1
#endif
inline constexpr bool kHasTraps = DESCANT_HAS_TRAPS != 0;

struct AllowedCall {
  long number;
  int argument;
  std::size_t place = 0;  // of that argument
};

// For the rest of this thread's life, any other system call but RenderThreads' futexes ends the
// process with SIGSYS. Any allocation or lock prints "the audio thread called NAME", and ends it
// with another signal.
void becomeAudioThread(std::initializer_list<AllowedCall> allowed = {});

bool isAudioThread();

}  // namespace descant::test
