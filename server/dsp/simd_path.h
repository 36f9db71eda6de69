// The instruction sets that the vector code is compiled for, and the choice between them.
#pragma once

#include <cstdint>
#include <string_view>
#include <type_traits>
#include <vector>

namespace descant {

enum class SimdPath : std::uint8_t { Scalar, Sse4, Avx2, Avx512, Neon };

// Those that this processor can run, the fastest first.
std::vector<SimdPath> availableSimdPaths();

std::string_view simdPathName(SimdPath path);

// Takes a path's name or "auto". Throws BadInput for one that is unknown or unavailable.
SimdPath chooseSimdPath(std::string_view name);

// A source under simd/ is compiled once for each path, and defines the overload for its own tag.
template <SimdPath Path>
using SimdTag = std::integral_constant<SimdPath, Path>;

// Calls `function` with the tag of `path`.
template <class Function>
decltype(auto) onSimdPath([[maybe_unused]] SimdPath path, Function function) {
#if defined(__x86_64__)
  if (path == SimdPath::Avx512) return function(SimdTag<SimdPath::Avx512>{});
  if (path == SimdPath::Avx2) return function(SimdTag<SimdPath::Avx2>{});
  if (path == SimdPath::Sse4) return function(SimdTag<SimdPath::Sse4>{});
#elif defined(__aarch64__)
  if (path == SimdPath::Neon) return function(SimdTag<SimdPath::Neon>{});
#endif
  return function(SimdTag<SimdPath::Scalar>{});
}

}  // namespace descant
