// Checks of the engine's invariants. They are compiled only where DESCANT_ASSERTS is defined, as in
// the test and sanitizer builds.
#pragma once

#include <cstdio>
#include <cstdlib>

namespace descant {

#ifdef DESCANT_ASSERTS
inline constexpr bool kChecksInvariants = true;
#else
inline constexpr bool kChecksInvariants = false;
#endif

[[noreturn]] inline void failAssertion(const char* condition, const char* file, int line) {
  std::fprintf(stderr, "%s:%d: broken invariant: %s\n", file, line, condition);
  std::abort();
}

}  // namespace descant

#define DESCANT_ASSERT(condition)               \
  (!::descant::kChecksInvariants || (condition) \
       ? void()                                 \
       : ::descant::failAssertion(#condition, __FILE__, __LINE__))
