// Zeroed memory straight from the kernel, for a pool that hands out its lowest items first. It is
// sized for the worst case, which is seldom met. A page that is not resident costs nothing, but its
// first use is a page fault, so for live sound the control thread keeps some items ahead resident.
#pragma once

#include <atomic>
#include <cstddef>

namespace descant {

class Pages {
 public:
  // `itemsAhead` is 0 where page faults do no harm.
  Pages(std::size_t items, std::size_t itemBytes, std::size_t itemsAhead);
  ~Pages();
  Pages(const Pages&) = delete;
  Pages& operator=(const Pages&) = delete;

  void* data() const { return data_; }

  // Audio threads: that many items are in use.
  void noteUse(std::size_t items) {
    if (items > mostUsed_.load(std::memory_order_relaxed)) {
      mostUsed_.store(items, std::memory_order_relaxed);
    }
  }

  // Control thread: first before any item is used, and then regularly.
  void keepResident();

 private:
  std::size_t itemBytes_;
  std::size_t itemsAhead_;
  std::size_t bytes_;
  void* data_;
  std::atomic<std::size_t> mostUsed_ = 0;
  std::size_t residentBytes_ = 0;
};

}  // namespace descant
