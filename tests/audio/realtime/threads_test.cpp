#include <gtest/gtest.h>

#include <random>

#include "engine/threads/plain_threads.h"
#include "support/render.h"
#include "support/sample_files.h"

namespace descant::test {
namespace {

// Kits, combs, samples, the DX7, events, arpeggios, loads and stealing, on all the parts.
std::string bandScore(unsigned seed) {
  constexpr std::array kSounds{"drums", "comb_pad", "dx_piano", "supersaw", "piano", "sync_lead"};
  std::mt19937 dice(seed);
  std::string text = "0 /part/*/mixer/send/1 0.2\n0 /part/5/arp/mode random\n";
  for (int n = 0; n < 400; ++n) {
    const std::string start = fmt::format("{} /part/{}", n * 0.0011, 1 + dice() % 16);
    const char* sound = kSounds[dice() % kSounds.size()];
    const auto key = 36 + dice() % 40;
    const std::array lines{fmt::format("{}/preset/load {}", start, sound),
                           fmt::format("{}/note/on {}", start, key),
                           fmt::format("{}/note/play {} 90 0.03", start, key),
                           fmt::format("{}/note/play {} 90 0.1 preset {}", start, key, sound),
                           fmt::format("{}/bend 0.{}", start, key),
                           fmt::format("{}/filter/1/type {}", start, dice() % 11),
                           fmt::format("{} /dirt/play s {} orbit {} room 0.4 delay 0.2 cutoff 900",
                                       n * 0.0011, dice() % 2 == 0 ? "tone" : sound, dice() % 4)};
    text += lines[n < 20 ? 0 : dice() % lines.size()] + "\n";
  }
  return text;
}

TEST(RenderThreads, TheBytesAreTheSameForAnyNumber) {
  const SampleState state("tone", sineWav(440, 0.1));
  for (const std::size_t voices : {24, 256}) {
    const auto play = [&](std::size_t threads) {
      return render(
          bandScore(voices),
          {.duration = 0.5, .voices = voices, .stateFolder = state.path, .threads = threads});
    };
    const Rendering alone = play(1);
    ASSERT_GT(*std::ranges::max_element(alone.left), 0.1);
    for (const std::size_t threads : {2, 5}) {
      const Rendering shared = play(threads);
      EXPECT_TRUE(shared.left == alone.left && shared.right == alone.right) << threads;
    }
  }
}

// Thread 1 stays in its first job until the others have done all the rest. Thread 2 never comes.
class HeldUpJobs : public RenderThreads::Jobs {
 public:
  static constexpr std::size_t kCount = 12;

  void run(std::size_t job, std::size_t thread) override {
    if (thread == 1) hasBegun_ = true;
    while (thread == 1 ? done_ < kCount - 1 : !hasBegun_) std::this_thread::yield();
    takers[job] = static_cast<int>(thread);
    ++done_;
  }

  std::vector<int> takers = std::vector(kCount, -1);

 private:
  std::atomic<bool> hasBegun_ = false;
  std::atomic<std::size_t> done_ = 0;
};

TEST(RenderThreads, OneThatIsHeldUpKeepsOnlyTheJobThatItHasBegun) {
  RenderThreads threads(3);
  const std::jthread second(&RenderThreads::serve, &threads, 1);
  HeldUpJobs jobs;
  threads.run(jobs, HeldUpJobs::kCount);
  threads.stop();
  EXPECT_EQ(std::ranges::count(jobs.takers, 0), HeldUpJobs::kCount - 1);
  EXPECT_EQ(std::ranges::count(jobs.takers, 1), 1);
}

}  // namespace
}  // namespace descant::test
