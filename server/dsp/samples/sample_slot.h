// A sample that a worker may still be loading. The audio thread can look at it at any time.
#pragma once

#include <atomic>
#include <memory>

#include "dsp/samples/sample.h"

namespace descant {

class SampleSlot {
 public:
  // Once only, from any thread. Null means that the file could not be read.
  void fill(std::unique_ptr<const Sample> sample) {
    sample_ = std::move(sample);
    isLoading_.store(false, std::memory_order_release);
  }

  bool isLoading() const { return isLoading_.load(std::memory_order_acquire); }
  // Null while it is loading, and if that failed.
  const Sample* sample() const { return isLoading() ? nullptr : sample_.get(); }

  // For a note that has given up waiting.
  void countLostNote() const { lostNotes_.fetch_add(1, std::memory_order_relaxed); }
  unsigned lostNotes() const { return lostNotes_.load(std::memory_order_relaxed); }

 private:
  std::unique_ptr<const Sample> sample_;
  std::atomic<bool> isLoading_ = true;
  mutable std::atomic<unsigned> lostNotes_ = 0;
};

using SamplePointer = std::shared_ptr<const SampleSlot>;

}  // namespace descant
