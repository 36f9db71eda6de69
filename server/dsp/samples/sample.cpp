#include "dsp/samples/sample.h"

#include <soxr.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include "dsp/samples/interpolation.h"

namespace descant {
namespace {

// In hertz. Levels are half an octave apart for the first two octaves up, and then an octave.
constexpr double kWidestBand = 24000, kFineAbove = 6010, kNarrowestBand = 400;
constexpr double kFirstPassband = 0.97, kPassband = 0.86;  // as shares of the stop edge
constexpr double kRinging = 96;                            // points in which soxr's filter settles
constexpr float kLoudest = 16;                             // of a file of floats
constexpr std::size_t kLongestCycle = 4096;                // frames

// All but the points and the origin.
std::vector<SampleLevel> planLevels(const SampleFormat& format) {
  std::vector<SampleLevel> levels;
  double edge = std::min(format.rate / 2, kWidestBand);
  while (true) {
    SampleLevel& level = levels.emplace_back();
    level.stopEdge = edge;
    level.density = 2 * kSampleOversampling * edge / format.rate;
    level.length = static_cast<std::size_t>(static_cast<double>(format.frames) * level.density) +
                   2 * SampleLevel::kPadding + 2;
    if (edge <= kNarrowestBand) return levels;
    edge /= edge > kFineAbove ? std::numbers::sqrt2 : 2;
  }
}

// Whether the sound bends no more sharply across the seam than it does nearby. A very short file is
// taken for a single cycle, whose seam is part of its wave.
bool hasSmoothSeam(const SampleFormat& format, const std::vector<float>& audio) {
  constexpr std::size_t kNearby = 512;
  constexpr float kInaudibleStep = 2e-4F;
  if (format.frames <= kLongestCycle) return true;
  for (std::size_t channel = 0; channel < format.channels; ++channel) {
    const auto at = [&](std::size_t frame) {
      return audio[frame % format.frames * format.channels + channel];
    };
    float seam = 0, nearby = kInaudibleStep;
    for (std::size_t n = format.frames - kNearby; n < format.frames + kNearby; ++n) {
      float& sharpest = n + 1 == format.frames || n == format.frames ? seam : nearby;
      sharpest = std::max(sharpest, std::abs(at(n - 1) - 2 * at(n) + at(n + 1)));
    }
    if (seam > 1.5F * nearby) return false;
  }
  return true;
}

// With `margin` frames more at either end: silence, or the sound going round.
std::vector<float> paddedChannel(const SampleFormat& format, const std::vector<float>& audio,
                                 std::size_t channel, std::size_t margin, bool goesRound) {
  std::vector<float> padded(format.frames + 2 * margin);
  for (std::size_t n = 0; n < format.frames; ++n)
    padded[margin + n] = std::clamp(audio[n * format.channels + channel], -kLoudest, kLoudest);
  for (std::size_t n = 0; goesRound && n < margin; ++n) {
    padded[margin + format.frames + n] = padded[margin + n];
    padded[margin - 1 - n] = padded[margin - 1 - n + format.frames];
  }
  return padded;
}

// soxr leaves no delay: the first point is at the time of the first input.
std::vector<float> resample(const std::vector<float>& in, double inRate, double outRate,
                            double stopEdge, double passband) {
  soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ, SOXR_ROLLOFF_NONE);
  quality.stopband_begin = 2 * stopEdge / std::min(inRate, outRate);
  quality.passband_end = quality.stopband_begin * passband;
  const soxr_runtime_spec_t oneThread = soxr_runtime_spec(1);
  std::vector<float> out(
      static_cast<std::size_t>(std::ceil(static_cast<double>(in.size()) * outRate / inRate)));
  const soxr_error_t error =
      soxr_oneshot(inRate, outRate, 1, in.data(), in.size(), nullptr, out.data(), out.size(),
                   nullptr, nullptr, &quality, &oneThread);
  if (error != nullptr) throw std::runtime_error(error);
  return out;
}

// Returns the scale, which gives the loudest point all 16 bits.
float quantise(std::span<const float> in, std::int16_t* out) {
  constexpr float kFaintest = 1e-12F;
  float peak = kFaintest;
  for (const float point : in) peak = std::max(peak, std::abs(point));
  const float factor = 32767 / peak;
  for (const float point : in)
    *out++ = static_cast<std::int16_t>(point * factor + std::copysign(0.499F, point));
  return 1 / factor;
}

}  // namespace

Sample::Sample(const SampleFormat& format, const std::vector<float>& audio)
    : format_(format), levels_(planLevels(format)), isSeamless_(hasSmoothSeam(format, audio)) {
  const auto margin = static_cast<std::size_t>(kRinging / levels_.back().density);
  for (std::size_t channel = 0; channel < format.channels; ++channel) {
    // Each level is made from the one before.
    std::vector<float> band = paddedChannel(format, audio, channel, margin, isSeamless_);
    double rate = format.rate;
    for (SampleLevel& level : levels_) {
      band = resample(band, rate, level.density * format.rate, level.stopEdge,
                      &level == levels_.data() ? kFirstPassband : kPassband);
      rate = level.density * format.rate;

      const double origin = static_cast<double>(margin) * level.density;
      const std::size_t first = static_cast<std::size_t>(origin) - SampleLevel::kPadding;
      level.origin = origin - static_cast<double>(first);
      std::vector<float> points(level.length);
      emphasise(std::span(band).subspan(first - kEmphasisReach), points);
      level.points.resize(level.length * format.channels);
      level.scales[channel] = quantise(points, &level.points[channel * level.length]);
    }
  }
}

std::size_t Sample::bytesFor(const SampleFormat& format) {
  std::size_t bytes = sizeof(Sample);
  for (const SampleLevel& level : planLevels(format))
    bytes += sizeof(level) + level.length * format.channels * sizeof(std::int16_t);
  return bytes;
}

}  // namespace descant
