// The heavy work of the parts' last spans in a tick, as jobs for RenderThreads. A job is a batch,
// and whoever ends a part's last one goes on to its effects.
#pragma once

#include <algorithm>

#include "engine/parts/part.h"
#include "engine/threads/render_threads.h"

namespace descant {

class SpanJobs : public RenderThreads::Jobs {
 public:
  explicit SpanJobs(Resources& resources) : resources_(resources) {
    jobs_.reserve(kInstruments + kSpareBatches + kParts);
  }

  std::size_t size() const { return jobs_.size(); }
  void clear() { jobs_.clear(); }

  // For a part whose span has begun.
  void add(std::size_t index, Part& part) {
    const std::size_t first = size();
    part.forEachLoneBatch([&](Instrument& instrument, VoiceBatch& batch) {
      jobs_.push_back({&part, &instrument, &batch});
    });
    if (size() == first) jobs_.push_back({&part});
    if (size() == first + 1) return;
    counts_[index].left.store(size() - first, std::memory_order_relaxed);
    for (Job& job : std::span(jobs_).subspan(first)) job.count = &counts_[index];
  }

  void run(std::size_t job, std::size_t thread) override {
    const auto [part, instrument, batch, count] = jobs_[job];
    Scratch& scratch = resources_.scratch[thread];
    if (batch != nullptr) instrument->renderBatch(*batch, scratch);
    if (count == nullptr || count->left.fetch_sub(1, std::memory_order_acq_rel) == 1) {
      part->renderRest(scratch);
    }
  }

 private:
  struct alignas(64) Count {
    std::atomic<std::size_t> left = 0;
  };
  struct Job {
    Part* part;
    Instrument* instrument = nullptr;
    VoiceBatch* batch = nullptr;
    Count* count = nullptr;  // if the part has several
  };

  Resources& resources_;
  std::vector<Job> jobs_;
  std::array<Count, kParts> counts_;
};

}  // namespace descant
