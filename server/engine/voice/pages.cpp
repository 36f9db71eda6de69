#include "engine/voice/pages.h"

#include <sys/mman.h>

#include <algorithm>
#include <cstring>
#include <new>

namespace descant {

Pages::Pages(std::size_t items, std::size_t itemBytes, std::size_t itemsAhead)
    : itemBytes_(itemBytes),
      itemsAhead_(itemsAhead),
      bytes_(items * itemBytes),
      data_(mmap(nullptr, bytes_, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)) {
  if (data_ == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
}

Pages::~Pages() { munmap(data_, bytes_); }

void Pages::keepResident() {
  const std::size_t items = mostUsed_.load(std::memory_order_relaxed) + itemsAhead_;
  const std::size_t wanted = std::min(bytes_, items * itemBytes_);
  if (itemsAhead_ == 0 || wanted <= residentBytes_) return;
  if (madvise(data_, wanted, MADV_POPULATE_WRITE) == 0) {
    residentBytes_ = wanted;
  } else if (residentBytes_ == 0) {
    // Linux before 5.14 can only be made to by a write, which is safe only now.
    std::memset(data_, 0, bytes_);
    residentBytes_ = bytes_;
  }
}

}  // namespace descant
