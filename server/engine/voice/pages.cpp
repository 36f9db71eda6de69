#include "engine/voice/pages.h"

#include <sys/mman.h>

#include <cstring>
#include <new>

namespace descant {

Pages::Pages(std::size_t bytes, bool isResident)
    : bytes_(bytes),
      data_(mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                 MAP_PRIVATE | MAP_ANONYMOUS | (isResident ? MAP_POPULATE : 0), -1, 0)) {
  if (data_ == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
}

Pages::~Pages() { munmap(data_, bytes_); }

void Pages::touch() { std::memset(data_, 0, bytes_); }

}  // namespace descant
