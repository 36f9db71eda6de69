#include "engine/threads/render_threads.h"

#include <linux/futex.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <chrono>
#include <climits>

#include "engine/support/denormals.h"

namespace descant {
namespace {

// Both are bounded, since the thread that is waited for may need this very core.
constexpr std::chrono::microseconds kSpinForRound{50}, kSpinForJobs{200};

// std::atomic's own wait also yields, and shares its counts of waiters with the whole program.
void callFutex(std::atomic<std::uint32_t>& word, int operation, std::uint32_t value) {
  syscall(SYS_futex, &word, operation, value, nullptr, nullptr, RenderThreads::kFutexBits);
}

void sleepWhile(std::atomic<std::uint32_t>& word, std::uint32_t value) {
  callFutex(word, FUTEX_WAIT_BITSET_PRIVATE, value);
}

void wakeAll(std::atomic<std::uint32_t>& word) {
  callFutex(word, FUTEX_WAKE_BITSET_PRIVATE, INT_MAX);
}

void relax() {
#if defined(__x86_64__)
  __builtin_ia32_pause();
#elif defined(__aarch64__)
  asm volatile("yield");
#endif
}

// Returns whether it came true in that time.
template <class Condition>
bool spinUntil(Condition isMet, std::chrono::microseconds longest) {
  using Clock = std::chrono::steady_clock;
  for (std::optional<Clock::time_point> end;;) {
    for (int n = 0; n < 32; ++n) {
      if (isMet()) return true;
      relax();
    }
    if (!end) end = Clock::now() + longest;
    if (Clock::now() > *end) return false;
  }
}

}  // namespace

void RenderThreads::run(Jobs& jobs, std::size_t count) {
  jobs_ = &jobs;
  unfinished_.store(count, std::memory_order_relaxed);
  const auto startOf = [&](std::size_t thread) { return (thread * count + count_ - 1) / count_; };
  for (std::size_t n = 0; n < count_; ++n) {
    runs_[n].bounds.store(startOf(n) | startOf(n + 1) << 16, std::memory_order_release);
  }
  ++round_;
  if (sleepers_ > 0) wakeAll(round_);
  work(0);
  awaitJobs();
}

std::optional<std::size_t> RenderThreads::claim(std::size_t owner, bool isOwn) {
  std::atomic<std::uint32_t>& bounds = runs_[owner].bounds;
  for (std::uint32_t seen = bounds.load(std::memory_order_relaxed);;) {
    const std::uint32_t first = seen & 0xFFFF, end = seen >> 16;
    if (first == end) return std::nullopt;
    if (bounds.compare_exchange_weak(seen, isOwn ? seen + 1 : seen - (1U << 16),
                                     std::memory_order_acquire, std::memory_order_relaxed)) {
      return isOwn ? first : end - 1;
    }
  }
}

void RenderThreads::work(std::size_t thread) {
  std::uint32_t done = 0;
  for (std::size_t n = 0; n < count_; ++n) {
    while (const auto job = claim((thread + n) % count_, n == 0)) {
      jobs_->run(*job, thread);
      ++done;
    }
  }
  if (done > 0 && unfinished_.fetch_sub(done) == done && isAwaited_) wakeAll(unfinished_);
}

void RenderThreads::awaitJobs() {
  if (spinUntil([&] { return unfinished_ == 0; }, kSpinForJobs)) return;
  isAwaited_ = true;
  while (const std::uint32_t left = unfinished_) sleepWhile(unfinished_, left);
  isAwaited_ = false;
}

void RenderThreads::awaitRound(std::uint32_t last) {
  if (spinUntil([&] { return round_ != last; }, kSpinForRound)) return;
  ++sleepers_;
  while (round_ == last) sleepWhile(round_, last);
  --sleepers_;
}

void RenderThreads::serve(std::size_t thread) {
  const FlushDenormals flush;
  for (;;) {
    const std::uint32_t round = round_;
    if (isStopped_) return;
    work(thread);
    awaitRound(round);
  }
}

void RenderThreads::stop() {
  isStopped_ = true;
  ++round_;
  wakeAll(round_);
}

}  // namespace descant
