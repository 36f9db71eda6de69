// One call of each thing that an audio thread must not do, to show that its trap works.
#pragma once

#include <malloc.h>
#include <pthread.h>
#include <semaphore.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <ctime>
#include <mutex>
#include <string_view>

namespace descant::test {

struct Offence {
  std::string_view name;
  std::string_view trapped;  // a pattern for the function reported; empty for a system call
  void (*commit)();
};

namespace offence {

// Every lock is free, so that taking it needs no system call.
inline pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
inline pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
inline pthread_spinlock_t spinlock;
inline sem_t semaphore;
inline constexpr timespec kLongAgo{};

inline void* volatile memory = nullptr;  // volatile, or the compiler may leave a call out
inline void* aligned = nullptr;
inline timespec timeRead;

struct alignas(256) Wide {};

inline pthread_spinlock_t* freeSpinlock() {
  pthread_spin_init(&spinlock, PTHREAD_PROCESS_PRIVATE);
  return &spinlock;
}

inline sem_t* freeSemaphore() {
  sem_init(&semaphore, 0, 1);
  return &semaphore;
}

// clang-format off
#define ALLOCATION(name, ...) Offence{#name, #name, [] { memory = name(__VA_ARGS__); }}
#define CALL(name, ...) Offence{#name, #name, [] { [[maybe_unused]] int result = name(__VA_ARGS__); }}
// clang-format on

inline constexpr std::array kAll = {
    ALLOCATION(malloc, 8),
    ALLOCATION(calloc, 1, 8),
    ALLOCATION(realloc, memory, 8),
    ALLOCATION(reallocarray, memory, 1, 8),
    ALLOCATION(aligned_alloc, 64, 64),
    ALLOCATION(memalign, 64, 64),
    ALLOCATION(valloc, 8),
    ALLOCATION(pvalloc, 8),
    CALL(posix_memalign, &aligned, 64, 64),
    Offence{"free", "free", [] { free(memory); }},
    Offence{"new", "malloc", [] { memory = new int; }},
    Offence{"aligned_new", "(aligned_alloc|posix_memalign)", [] { memory = new Wide; }},
    Offence{"delete", "free", [] { operator delete(memory); }},
    Offence{"throw", "malloc", [] { throw 0; }},
    CALL(pthread_mutex_lock, &mutex),
    CALL(pthread_mutex_trylock, &mutex),
    CALL(pthread_mutex_timedlock, &mutex, &kLongAgo),
    CALL(pthread_mutex_clocklock, &mutex, CLOCK_MONOTONIC, &kLongAgo),
    CALL(pthread_rwlock_rdlock, &rwlock),
    CALL(pthread_rwlock_tryrdlock, &rwlock),
    CALL(pthread_rwlock_timedrdlock, &rwlock, &kLongAgo),
    CALL(pthread_rwlock_clockrdlock, &rwlock, CLOCK_MONOTONIC, &kLongAgo),
    CALL(pthread_rwlock_wrlock, &rwlock),
    CALL(pthread_rwlock_trywrlock, &rwlock),
    CALL(pthread_rwlock_timedwrlock, &rwlock, &kLongAgo),
    CALL(pthread_rwlock_clockwrlock, &rwlock, CLOCK_MONOTONIC, &kLongAgo),
    CALL(pthread_spin_lock, freeSpinlock()),
    CALL(sem_wait, freeSemaphore()),
    CALL(sem_timedwait, freeSemaphore(), &kLongAgo),
    CALL(sem_clockwait, freeSemaphore(), CLOCK_MONOTONIC, &kLongAgo),
    Offence{"std_mutex", "pthread_mutex_lock", [] { std::mutex().lock(); }},
    Offence{"static_variable", "__cxa_guard_acquire",
            [] { [[maybe_unused]] static void* const first = memory; }},
    Offence{"sleep", "", [] { usleep(1); }},
    Offence{"log", "", [] { [[maybe_unused]] auto result = write(STDERR_FILENO, "\n", 1); }},
    Offence{"processor_time", "", [] { clock_gettime(CLOCK_THREAD_CPUTIME_ID, &timeRead); }},
};

#undef ALLOCATION
#undef CALL

}  // namespace offence
}  // namespace descant::test
