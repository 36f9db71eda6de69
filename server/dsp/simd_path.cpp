#include "dsp/simd_path.h"

#include <hwy/targets.h>

#include <array>
#include <string>

#include "protocol/bad_input.h"
#include "protocol/text/text.h"

namespace descant {

std::vector<SimdPath> availableSimdPaths() {
  std::vector<SimdPath> paths;
#if defined(__x86_64__)
  const std::int64_t targets = hwy::SupportedTargets();
  if (targets & HWY_AVX3) paths.push_back(SimdPath::Avx512);
  if (targets & HWY_AVX2) paths.push_back(SimdPath::Avx2);
  if (targets & HWY_SSE4) paths.push_back(SimdPath::Sse4);
#elif defined(__aarch64__)
  // Every arm64 has NEON. Highway's own check also wants AES, which the Pi 3 and 4 lack.
  paths.push_back(SimdPath::Neon);
#endif
  paths.push_back(SimdPath::Scalar);
  return paths;
}

std::string_view simdPathName(SimdPath path) {
  constexpr std::array<std::string_view, 5> kNames{"scalar", "sse4", "avx2", "avx512", "neon"};
  return kNames[static_cast<std::size_t>(path)];
}

SimdPath chooseSimdPath(std::string_view name) {
  const std::string wanted = lowercase(name);
  std::string offered = "auto";
  for (const SimdPath path : availableSimdPaths()) {
    if (wanted == "auto" || wanted == simdPathName(path)) return path;
    offered.append(", ").append(simdPathName(path));
  }
  throw BadInput("this processor has no SIMD path '{}'; it offers {}", name, offered);
}

}  // namespace descant
