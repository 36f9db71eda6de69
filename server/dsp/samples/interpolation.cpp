#include "dsp/samples/interpolation.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace descant {
namespace {

constexpr double kHalfWidth = kSampleTaps / 2.0;
constexpr double kBandEdge = 0.5 / kSampleOversampling;  // cycles a point
// The main lobe ends where the first image begins.
constexpr double kBeta = 2 * std::numbers::pi * kHalfWidth * (1 - kBandEdge);

// The kernel's Fourier transform, before it is scaled. `frequency` is in cycles a point.
double kernelResponse(double frequency) {
  const double angle = 2 * std::numbers::pi * kHalfWidth * frequency;
  const double root = std::sqrt(kBeta * kBeta - angle * angle);
  return 2 * kHalfWidth * std::sinh(root) / root;
}

double kernelAt(double distance) {
  const double share = distance / kHalfWidth;
  return std::cyl_bessel_i(0.0, kBeta * std::sqrt(1 - share * share)) / kernelResponse(0);
}

// The polynomial that meets `function` at the Chebyshev nodes of 0..`top`, lowest power first.
template <std::size_t Size, class Function>
std::array<double, Size> fitPolynomial(double top, Function function) {
  std::array<double, Size> nodes{}, differences{}, powers{};
  for (std::size_t n = 0; n < Size; ++n) {
    nodes[n] = top / 2 * (1 + std::cos(std::numbers::pi * (static_cast<double>(n) + 0.5) / Size));
    differences[n] = function(nodes[n]);
  }
  for (std::size_t order = 1; order < Size; ++order) {
    for (std::size_t n = Size - 1; n >= order; --n)
      differences[n] = (differences[n] - differences[n - 1]) / (nodes[n] - nodes[n - order]);
  }
  for (std::size_t n = Size; n-- > 0;) {
    for (std::size_t power = Size - 1; power > 0; --power)
      powers[power] = powers[power - 1] - nodes[n] * powers[power];
    powers[0] = differences[n] - nodes[n] * powers[0];
  }
  return powers;
}

std::array<TapPair, kSampleTaps / 2> fitTapPairs() {
  std::array<TapPair, kSampleTaps / 2> pairs{};
  for (std::size_t n = 0; n < pairs.size(); ++n) {
    const double middle = kHalfWidth - 0.5 - static_cast<double>(n);
    const auto even = fitPolynomial<4>(0.25, [&](double square) {
      return (kernelAt(middle + std::sqrt(square)) + kernelAt(middle - std::sqrt(square))) / 2;
    });
    const auto odd = fitPolynomial<3>(0.25, [&](double square) {
      const double u = std::sqrt(square);
      return (kernelAt(middle + u) - kernelAt(middle - u)) / (2 * u);
    });
    std::ranges::copy(even, pairs[n].even.begin());
    std::ranges::copy(odd, pairs[n].odd.begin());
  }
  return pairs;
}

// The wanted gain is fitted in powers of sin^2(pi f), which is the response of -1/4, 1/2, -1/4.
// The taps are from the middle outwards.
std::array<float, kEmphasisReach + 1> designEmphasis() {
  const double top = std::pow(std::sin(std::numbers::pi * kBandEdge), 2);
  const auto powers = fitPolynomial<kEmphasisReach + 1>(top, [](double square) {
    return kernelResponse(0) / kernelResponse(std::asin(std::sqrt(square)) / std::numbers::pi);
  });
  std::array<double, kEmphasisReach + 2> taps{};
  for (std::size_t power = powers.size(); power-- > 0;) {
    const auto before = taps;
    for (std::size_t n = 0; n <= kEmphasisReach; ++n)
      taps[n] = before[n] / 2 - (before[n == 0 ? 1 : n - 1] + before[n + 1]) / 4;
    taps[0] += powers[power];
  }
  std::array<float, kEmphasisReach + 1> rounded{};
  for (std::size_t n = 0; n < rounded.size(); ++n)
    rounded[n] = static_cast<float>(taps[n] / powers[0]);  // exact for the lowest frequencies
  return rounded;
}

}  // namespace

const std::array<TapPair, kSampleTaps / 2> kTapPairs = fitTapPairs();

void emphasise(std::span<const float> in, std::span<float> out) {
  static const auto designed = designEmphasis();
  const auto taps = designed;  // which no store can alias
  for (std::size_t at = 0; at < out.size(); ++at) {
    const float* const middle = in.data() + at + kEmphasisReach;
    float sum = taps[0] * *middle;
#pragma GCC unroll 8
    for (std::size_t n = 1; n <= kEmphasisReach; ++n) sum += taps[n] * (*(middle - n) + middle[n]);
    out[at] = sum;
  }
}

}  // namespace descant
