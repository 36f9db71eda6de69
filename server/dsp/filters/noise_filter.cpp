// A ladder of poles and zeros gives a slope of any steepness, but bends near the Nyquist frequency.
// So the corners start as a ladder, and a least-squares fit then straightens the response.
//
// With t = tan(pi f / rate), a section's power is proportional to (t^2 + z^2) / (t^2 + p^2), where
// z and p are its corners on the same scale. The unknowns are log z^2 and log p^2, so that every
// value is a stable filter.
#include "dsp/filters/noise_filter.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

namespace descant {
namespace {

constexpr double kSlopeStart = 20;  // hertz; the spectrum is level below
constexpr double kSlopeEnd = 20000;

using Numbers = std::vector<double>;

double warped(double hertz, double rate) { return std::tan(std::numbers::pi * hertz / rate); }

// Solves by elimination. Each row ends with its right-hand side; the matrix is positive definite.
Numbers solveLinear(std::vector<Numbers> rows) {
  const std::size_t size = rows.size();
  for (std::size_t pivot = 0; pivot < size; ++pivot) {
    for (std::size_t row = 0; row < size; ++row) {
      if (row == pivot) continue;
      const double factor = rows[row][pivot] / rows[pivot][pivot];
      for (std::size_t k = pivot; k <= size; ++k) rows[row][k] -= factor * rows[pivot][k];
    }
  }
  Numbers solution(size);
  for (std::size_t row = 0; row < size; ++row) solution[row] = rows[row][size] / rows[row][row];
  return solution;
}

// One damped Gauss-Newton step towards a power of 1 / f^steepness. `corners` has poles and zeros
// in turn.
void improveCorners(Numbers& corners, double steepness, double top, double rate) {
  constexpr int kPoints = 48;
  constexpr double kDamping = 0.003;
  const std::size_t unknowns = corners.size() + 1;  // the last is the overall level
  std::vector<Numbers> normal(unknowns, Numbers(unknowns + 1));
  Numbers squares(corners.size());
  std::ranges::transform(corners, squares.begin(), [](double corner) { return std::exp(corner); });

  Numbers row(unknowns + 1, 1);
  for (int point = 0; point < kPoints; ++point) {
    const double along = std::sqrt(point / (kPoints - 1.0));  // denser where the response bends
    const double hertz = kSlopeStart * std::pow(top / kSlopeStart, along);
    const double t = warped(hertz, rate);
    double power = 1;
    for (std::size_t k = 0; k < corners.size(); ++k) {
      const double term = t * t + squares[k];
      const bool isPole = k % 2 == 0;
      power *= isPole ? 1 / term : term;
      row[k] = (isPole ? -1 : 1) * squares[k] / term;
    }
    row[unknowns] = -steepness * std::log(std::hypot(hertz, kSlopeStart)) - std::log(power);
    for (std::size_t i = 0; i < unknowns; ++i) {
      for (std::size_t k = 0; k <= unknowns; ++k) normal[i][k] += row[i] * row[k];
    }
  }
  for (std::size_t k = 0; k < corners.size(); ++k) normal[k][k] += kDamping;
  const Numbers step = solveLinear(std::move(normal));
  for (std::size_t k = 0; k < corners.size(); ++k) corners[k] += std::clamp(step[k], -0.5, 0.5);
}

// Poles and zeros in turn, as values of t, that fall by 3 dB an octave.
Numbers pinkLadder(double top, double rate) {
  constexpr int kCorners = 10;
  const double low = warped(kSlopeStart, rate);
  const double high = 2 * warped(top, rate);
  Numbers ladder(kCorners);
  for (int k = 0; k < kCorners; ++k) ladder[k] = low * std::pow(high / low, (k + 0.5) / kCorners);
  return ladder;
}

NoiseFilter fallingFilter(bool steep, double top, double rate) {
  Numbers corners = steep ? Numbers{warped(kSlopeStart, rate), 1.2, 3, 4} : pinkLadder(top, rate);
  for (double& corner : corners) corner = 2 * std::log(corner);
  for (int pass = 0; pass < 12; ++pass) improveCorners(corners, steep ? 2 : 1, top, rate);

  const auto root = [](double corner) { return static_cast<float>(-std::tanh(corner / 4)); };
  NoiseFilter filter{.sections = corners.size() / 2};
  for (std::size_t k = 0; k < filter.sections; ++k) {
    filter.poles[k] = root(corners[2 * k]);
    filter.zeros[k] = root(corners[2 * k + 1]);
  }
  return filter;
}

// The power that white noise of power 1 is left with below `band` times the Nyquist frequency.
double powerBelow(const NoiseFilter& filter, double band) {
  constexpr int kPoints = 256;
  double sum = 0;
  for (int point = 0; point < kPoints; ++point) {
    const double u = (point + 0.5) / kPoints;  // the frequency is u^3, to resolve the lowest pole
    const double cosine = std::cos(std::numbers::pi * band * u * u * u);
    const auto powerOf = [=](double root) { return 1 - 2 * root * cosine + root * root; };
    double power = 3 * u * u;
    for (std::size_t k = 0; k < filter.sections; ++k) {
      power *= powerOf(filter.zeros[k]) / powerOf(filter.poles[k]);
    }
    sum += power;
  }
  return sum * band / kPoints;
}

}  // namespace

NoiseFilter designNoiseFilter(NoiseColor color, double rate, int oversample) {
  NoiseFilter filter;
  if (color != NoiseColor::White) {
    const bool steep = color == NoiseColor::Red || color == NoiseColor::Violet;
    filter = fallingFilter(steep, std::min(kSlopeEnd, 0.46 * rate), rate * oversample);
    if (color == NoiseColor::Blue || color == NoiseColor::Violet) filter.poles.swap(filter.zeros);
  }
  constexpr double kUniformPower = 1.0 / 3;
  const double power = kUniformPower * powerBelow(filter, 1.0 / oversample);
  filter.gain = static_cast<float>(kNoiseRms / std::sqrt(power));
  return filter;
}

}  // namespace descant
