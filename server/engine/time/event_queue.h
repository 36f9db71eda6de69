// Commands that wait for their frame, and come out in order of frame, then of arrival. Most arrive
// in that order already, and pass through a plain queue; only the others are sorted. Audio thread.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "engine/commands/command.h"

namespace descant {

class EventQueue {
 public:
  struct Entry {
    Command command;
    std::uint64_t order;  // of arrival

    // Whether it acts later.
    bool operator>(const Entry& other) const {
      const Frame frame = command.stamp.frame, otherFrame = other.command.stamp.frame;
      return frame != otherFrame ? frame > otherFrame : order > other.order;
    }
  };

  // Filled once, so that the audio thread is not the first to touch the pages.
  explicit EventQueue(std::size_t room) : queue_(room), heap_(room) {
    queue_.clear();
    heap_.clear();
  }

  std::size_t size() const { return queue_.size() - first_ + heap_.size(); }

  // Allocates only beyond its room.
  void add(const Entry& entry) {
    if (queue_.empty() || (queue_.size() < queue_.capacity() && entry > queue_.back())) {
      return queue_.push_back(entry);
    }
    heap_.push_back(entry);
    std::push_heap(heap_.begin(), heap_.end(), std::greater());
  }

  // Calls `act` for each that is due before `end`, and removes it. `act` must not add any.
  template <class Function>
  void takeBefore(Frame end, Function act) {
    while (size() > 0) {
      const bool isQueued = heap_.empty() || (!queue_.empty() && heap_.front() > queue_[first_]);
      const Entry& next = isQueued ? queue_[first_] : heap_.front();
      if (next.command.stamp.frame >= end) return;
      act(next);
      isQueued ? dropFromQueue() : dropFromHeap();
    }
  }

 private:
  void dropFromQueue() {
    if (++first_ < queue_.size()) return;
    queue_.clear();
    first_ = 0;
  }

  void dropFromHeap() {
    std::pop_heap(heap_.begin(), heap_.end(), std::greater());
    heap_.pop_back();
  }

  std::vector<Entry> queue_;  // waiting from first_ on
  std::size_t first_ = 0;
  std::vector<Entry> heap_;
};

}  // namespace descant
