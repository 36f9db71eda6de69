// Zeroed memory straight from the kernel. A page that is not resident costs nothing, but its first
// use is a page fault, which a live audio thread must not have.
#pragma once

#include <cstddef>

namespace descant {

class Pages {
 public:
  Pages(std::size_t bytes, bool isResident);
  ~Pages();
  Pages(const Pages&) = delete;
  Pages& operator=(const Pages&) = delete;

  void* data() const { return data_; }

  // Makes them resident. Only while nothing uses them.
  void touch();

 private:
  std::size_t bytes_;
  void* data_;
};

}  // namespace descant
