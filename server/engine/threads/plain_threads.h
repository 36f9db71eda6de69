// Render threads of ordinary priority, for an engine that does not play live.
#pragma once

#include <thread>
#include <vector>

#include "engine/threads/render_threads.h"

namespace descant {

class PlainThreads {
 public:
  explicit PlainThreads(RenderThreads& threads) : threads_(threads) {
    try {
      for (std::size_t n = 1; n < threads.count(); ++n) {
        running_.emplace_back(&RenderThreads::serve, &threads, n);
      }
    } catch (...) {
      threads.stop();
      throw;
    }
  }
  ~PlainThreads() { threads_.stop(); }
  PlainThreads(const PlainThreads&) = delete;
  PlainThreads& operator=(const PlainThreads&) = delete;

 private:
  RenderThreads& threads_;
  std::vector<std::jthread> running_;
};

}  // namespace descant
