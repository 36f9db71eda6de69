// Seeded random bits, by SplitMix64, which takes the same few cycles on every call.
#pragma once

#include <cstdint>

namespace descant {

class Random {
 public:
  explicit Random(std::uint32_t seed) : start_(std::uint64_t{seed} << 32) {}

  std::uint32_t next() { return mixed(start_ + ++drawn_); }

  // Draws nothing, so that what next() gives does not depend on whether this was called.
  std::uint32_t at(std::uint64_t key) const { return mixed(~(start_ + key)); }

 private:
  static std::uint32_t mixed(std::uint64_t count) {
    std::uint64_t x = count * 0x9E3779B97F4A7C15;
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9;
    x = (x ^ x >> 27) * 0x94D049BB133111EB;
    return static_cast<std::uint32_t>(x >> 32);
  }

  std::uint64_t start_;
  std::uint64_t drawn_ = 0;
};

}  // namespace descant
