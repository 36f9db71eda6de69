// Shares the jobs of a tick between the audio thread, which is thread 0, and render threads.
//
// Each thread has a run of the jobs, so that a part stays in one core's cache from tick to tick.
// One that has done its own takes the others' from their far ends, so a thread that is held up
// delays only the job that it has begun. A render thread spins for a moment between ticks, and
// then sleeps.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <optional>

#include "engine/units.h"

namespace descant {

class RenderThreads {
 public:
  // Marks this class's futex calls, which are the only system calls of an audio thread.
  static constexpr std::uint32_t kFutexBits = 0xDE5CA;

  class Jobs {
   public:
    virtual ~Jobs() = default;
    virtual void run(std::size_t job, std::size_t thread) = 0;
  };

  explicit RenderThreads(std::size_t count) : count_(count) {}
  std::size_t count() const { return count_; }

  // ---- Whoever owns the engine makes threads 1 to count() - 1, and ends them before it. The sound
  // is the same without them.
  void serve(std::size_t thread);  // until stop()
  void stop();

  // ---- Audio thread.
  void use(bool isWanted) { isWanted_ = isWanted; }
  bool areUsed() const { return isWanted_ && count_ > 1; }
  // Returns once all have been done.
  void run(Jobs& jobs, std::size_t count);

 private:
  // The first job that is left in the low half, and the end in the high one.
  struct alignas(64) Run {
    std::atomic<std::uint32_t> bounds = 0;
  };

  std::optional<std::size_t> claim(std::size_t owner, bool isOwn);
  void work(std::size_t thread);
  void awaitRound(std::uint32_t last);
  void awaitJobs();

  const std::size_t count_;
  bool isWanted_ = true;
  std::array<Run, kMaxThreads> runs_;

  alignas(64) std::atomic<std::uint32_t> round_ = 0;
  Jobs* jobs_ = nullptr;
  std::atomic<int> sleepers_ = 0;
  std::atomic<bool> isStopped_ = false;

  alignas(64) std::atomic<std::uint32_t> unfinished_ = 0;
  std::atomic<bool> isAwaited_ = false;  // by an audio thread that sleeps
};

}  // namespace descant
