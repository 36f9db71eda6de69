#include "audio/realtime/traps.h"

#include <cxxabi.h>
#include <dlfcn.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <malloc.h>
#include <pthread.h>
#include <semaphore.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string_view>
#include <vector>

#include "engine/threads/render_threads.h"

namespace descant::test {
namespace {

// A copy of stderr on an audio thread, so that a write to stderr itself is still caught. In the
// default model, reading a library's thread-local variable can allocate.
[[gnu::tls_model("initial-exec")]] thread_local int reportDescriptor = -1;

[[maybe_unused]] void trapOnAudioThread(std::string_view function) {
  if (!isAudioThread()) return;
  for (const std::string_view text : {{"the audio thread called "}, function, {"\n"}}) {
    if (write(reportDescriptor, text.data(), text.size()) < 0) break;
  }
  __builtin_trap();
}

void allowCall(std::vector<sock_filter>& filter, AllowedCall call) {
  const auto number = static_cast<std::uint32_t>(call.number);
  const auto argument = static_cast<std::uint32_t>(call.argument);
  const auto place = static_cast<std::uint32_t>(offsetof(seccomp_data, args) + 8 * call.place);
  filter.push_back(BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, nr)));
  filter.push_back(BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, number, 0, 3));
  filter.push_back(BPF_STMT(BPF_LD | BPF_W | BPF_ABS, place));
  filter.push_back(BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, argument, 0, 1));
  filter.push_back(BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW));
}

}  // namespace

bool isAudioThread() { return reportDescriptor >= 0; }

void becomeAudioThread(std::initializer_list<AllowedCall> allowed) {
  if (!kHasTraps) return;
  const int report = dup(STDERR_FILENO);
  auto& filter = *new std::vector<sock_filter>;  // this thread can never free it
  allowCall(filter, {SYS_write, report});
  allowCall(filter, {SYS_futex, RenderThreads::kFutexBits, 5});
  for (const AllowedCall& call : allowed) allowCall(filter, call);
  filter.push_back(BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_KILL_PROCESS));

  const sock_fprog program{static_cast<unsigned short>(filter.size()), filter.data()};
  if (report < 0 || prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0 ||
      prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) != 0) {
    std::perror("cannot set the audio thread's traps");
    _exit(3);
  }
  reportDescriptor = report;
}

}  // namespace descant::test

#if DESCANT_HAS_TRAPS
// NOLINTBEGIN(clang-diagnostic-reserved-identifier, bugprone-macro-parentheses): the libraries' own
// names

// These four go to the C library by its second names for them, since dlsym() may call them.
#define TRAP_ALLOCATOR(Result, name, parameters, arguments) \
  extern "C" Result __libc_##name parameters;               \
  extern "C" Result name parameters {                       \
    descant::test::trapOnAudioThread(#name);                \
    return __libc_##name arguments;                         \
  }

TRAP_ALLOCATOR(void*, malloc, (size_t size), (size))
TRAP_ALLOCATOR(void*, calloc, (size_t count, size_t size), (count, size))
TRAP_ALLOCATOR(void*, realloc, (void* memory, size_t size), (memory, size))
TRAP_ALLOCATOR(void, free, (void* memory), (memory))

// `next` has a constant initializer, as any other would call __cxa_guard_acquire().
#define TRAP(Result, name, parameters, arguments)                         \
  extern "C" Result name parameters {                                     \
    descant::test::trapOnAudioThread(#name);                              \
    static constinit std::atomic<void*> next = nullptr;                   \
    if (next == nullptr) next = dlsym(RTLD_NEXT, #name);                  \
    return reinterpret_cast<Result(*) parameters>(next.load()) arguments; \
  }

TRAP(void*, reallocarray, (void* memory, size_t count, size_t size), (memory, count, size))
TRAP(int, posix_memalign, (void** memory, size_t alignment, size_t size), (memory, alignment, size))
TRAP(void*, aligned_alloc, (size_t alignment, size_t size), (alignment, size))
TRAP(void*, memalign, (size_t alignment, size_t size), (alignment, size))
TRAP(void*, valloc, (size_t size), (size))
TRAP(void*, pvalloc, (size_t size), (size))

#define TRAP_LOCK(name, Lock) TRAP(int, name, (Lock * lock), (lock))
#define TRAP_TIMED_LOCK(name, Lock) \
  TRAP(int, name, (Lock * lock, const timespec* until), (lock, until))
#define TRAP_CLOCK_LOCK(name, Lock) \
  TRAP(int, name, (Lock * lock, clockid_t clock, const timespec* until), (lock, clock, until))

// A lock that is only tried counts too: releasing it may have to wake another thread. A condition
// variable needs a mutex.
TRAP_LOCK(pthread_mutex_lock, pthread_mutex_t)
TRAP_LOCK(pthread_mutex_trylock, pthread_mutex_t)
TRAP_TIMED_LOCK(pthread_mutex_timedlock, pthread_mutex_t)
TRAP_CLOCK_LOCK(pthread_mutex_clocklock, pthread_mutex_t)
TRAP_LOCK(pthread_rwlock_rdlock, pthread_rwlock_t)
TRAP_LOCK(pthread_rwlock_tryrdlock, pthread_rwlock_t)
TRAP_TIMED_LOCK(pthread_rwlock_timedrdlock, pthread_rwlock_t)
TRAP_CLOCK_LOCK(pthread_rwlock_clockrdlock, pthread_rwlock_t)
TRAP_LOCK(pthread_rwlock_wrlock, pthread_rwlock_t)
TRAP_LOCK(pthread_rwlock_trywrlock, pthread_rwlock_t)
TRAP_TIMED_LOCK(pthread_rwlock_timedwrlock, pthread_rwlock_t)
TRAP_CLOCK_LOCK(pthread_rwlock_clockwrlock, pthread_rwlock_t)
TRAP_LOCK(pthread_spin_lock, pthread_spinlock_t)
TRAP_LOCK(sem_wait, sem_t)
TRAP_TIMED_LOCK(sem_timedwait, sem_t)
TRAP_CLOCK_LOCK(sem_clockwait, sem_t)

namespace __cxxabiv1 {
TRAP_LOCK(__cxa_guard_acquire, __guard)  // the first use of a function's static variable
}

// NOLINTEND(clang-diagnostic-reserved-identifier, bugprone-macro-parentheses)
#endif
