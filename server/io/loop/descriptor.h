// Owns a file descriptor.
#pragma once

#include <unistd.h>

#include <cerrno>
#include <cstdint>
#include <span>
#include <utility>

namespace descant {

class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() {
    if (number_ >= 0) ::close(number_);
  }

  explicit operator bool() const { return number_ >= 0; }
  int number() const { return number_; }
  int release() { return std::exchange(number_, -1); }

  // Returns how many were written; errno says why if that is not all.
  std::size_t write(std::span<const std::uint8_t> bytes) const {
    std::size_t done = 0;
    while (done < bytes.size()) {
      const ssize_t count = ::write(number_, bytes.data() + done, bytes.size() - done);
      if (count < 0 && errno != EINTR) break;
      if (count > 0) done += count;
    }
    return done;
  }

  // Replaces bytes that were written before. Sets errno on failure.
  bool overwrite(std::uint64_t offset, std::span<const std::uint8_t> bytes) const {
    return ::pwrite(number_, bytes.data(), bytes.size(), static_cast<off_t>(offset)) ==
           static_cast<ssize_t>(bytes.size());
  }

 private:
  int number_;
};

}  // namespace descant
