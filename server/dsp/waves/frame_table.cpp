#include "dsp/waves/frame_table.h"

#include <kiss_fftr.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <memory>

#include "dsp/waves/wavetable_builder.h"

namespace descant {
namespace {

constexpr double kFrameCleanDb = 106;
constexpr double kNegligible = 1e-6;  // against the table's strongest harmonic
constexpr double kFaintest = 0.01;  // a level that is weaker than this is judged as if it were not

// A real transform in floats, whose rounding is some 30 dB under kFrameCleanDb.
using RealFft = std::unique_ptr<kiss_fftr_state, void (*)(void*)>;

RealFft makeRealFft(std::size_t size, bool isInverse) {
  RealFft fft(kiss_fftr_alloc(static_cast<int>(size), isInverse, nullptr, nullptr), std::free);
  if (!fft) throw std::bad_alloc();
  return fft;
}

bool suitsRealFft(std::size_t length) {
  if (length % 2 != 0 || length < 4) return false;
  for (const std::size_t factor : {2, 3, 5}) {
    while (length % factor == 0) length /= factor;
  }
  return length == 1;
}

struct FrameLevel {
  std::size_t harmonics, size, offset;
};

// By frame and harmonic, up to the highest that matters.
struct Amplitudes {
  explicit Amplitudes(std::span<const Spectrum> frames) {
    for (const Spectrum& frame : frames) {
      std::vector<float>& row = rows.emplace_back();
      for (const auto& harmonic : frame.harmonics) {
        row.push_back(static_cast<float>(std::sqrt(std::norm(harmonic))));
        strongest = std::max(strongest, row.back());
      }
    }
    for (std::vector<float>& row : rows) {
      while (!row.empty() && row.back() <= kNegligible * strongest) row.pop_back();
      highest = std::max(highest, row.size());
      for (float& amplitude : row) amplitude = std::sqrt(std::sqrt(amplitude));
    }
  }

  // Harmonic n has an image at size - n, weaker by (n / (size - n))^4.
  std::size_t sizeFor(std::size_t harmonics) const {
    const auto floor = static_cast<float>(std::pow(kFaintest * strongest, 0.25));
    const auto margin = static_cast<float>(std::pow(10, kFrameCleanDb / 80));
    float needed = static_cast<float>(2 * harmonics + 2);
    for (const std::vector<float>& row : rows) {
      const auto kept = std::span(row).first(std::min(harmonics, row.size()));
      if (kept.empty()) continue;
      const float scale = margin / std::max(floor, std::ranges::max(kept));
      float number = 0;
      for (const float root : kept) needed = std::max(needed, ++number * (1 + root * scale));
    }
    std::size_t size = 32;
    while (static_cast<float>(size) < needed) size += std::bit_floor(size) / 2;
    return size;
  }

  std::vector<std::vector<float>> rows;  // fourth roots
  float strongest = 0;
  std::size_t highest = 0;
};

// Sets the table's places and frame size, and returns its distinct levels.
std::vector<FrameLevel> layOutLevels(const Amplitudes& amplitudes, Wavetable& table) {
  const std::size_t room = kMaxFrameTableBytes / sizeof(float) / table.frames;
  std::vector<FrameLevel> levels;
  bool isFull = false;
  for (int level = 0; level < Wavetable::kLevels; ++level) {
    const std::size_t harmonics = std::min(harmonicsOfLevel(level), amplitudes.highest);
    if (!isFull && (level == 0 || harmonics > levels.back().harmonics)) {
      const std::size_t size = amplitudes.sizeFor(harmonics);
      isFull = table.frameSize + size + 4 > room;
      if (!isFull) {
        levels.push_back({harmonics, size, table.frameSize});
        table.frameSize += size + 4;
      }
    }
    table.places[level] = std::bit_cast<std::int32_t>(static_cast<float>(levels.back().size)) |
                          static_cast<std::int32_t>(levels.back().offset);
  }
  return levels;
}

void writeLevel(std::span<const Spectrum> frames, const FrameLevel& level, Wavetable& table) {
  const RealFft fft = makeRealFft(level.size, true);
  std::vector<double> gains(level.harmonics + 1);
  for (std::size_t n = 1; n <= level.harmonics; ++n) {
    const double sign = n % 2 == 0 ? 1 : -1;  // a level starts at the phase -0.5
    gains[n] = sign / (12 * splineGain(static_cast<double>(n) / static_cast<double>(level.size)));
  }
  std::vector<kiss_fft_cpx> bins(level.size / 2 + 1);
  for (std::size_t frame = 0; frame < frames.size(); ++frame) {
    const auto& harmonics = frames[frame].harmonics;
    bins[0] = {static_cast<float>(frames[frame].dc / 6), 0};
    for (std::size_t n = 1; n <= level.harmonics; ++n) {
      const auto bin = n <= harmonics.size() ? harmonics[n - 1] * gains[n] : 0;
      bins[n] = {static_cast<float>(bin.real()), static_cast<float>(bin.imag())};
    }
    float* const out = &table.samples[frame * table.frameSize + level.offset];
    kiss_fftri(fft.get(), bins.data(), out + 1);
    out[0] = out[level.size];
    std::copy_n(out + 1, 3, out + 1 + level.size);
  }
}

}  // namespace

std::vector<Spectrum> spectraOfFrames(std::span<const double> samples, std::size_t length) {
  std::vector<Spectrum> frames;
  if (!suitsRealFft(length)) {
    for (std::size_t at = 0; at < samples.size(); at += length) {
      frames.push_back(spectrumOfCycle(samples.subspan(at, length)));
    }
    return frames;
  }
  const RealFft fft = makeRealFft(length, false);
  std::vector<float> cycle(length);
  std::vector<kiss_fft_cpx> bins(length / 2 + 1);
  const auto count = static_cast<double>(length);
  for (std::size_t at = 0; at < samples.size(); at += length) {
    std::ranges::copy(samples.subspan(at, length), cycle.begin());
    kiss_fftr(fft.get(), cycle.data(), bins.data());
    Spectrum& frame = frames.emplace_back(Spectrum{.dc = bins[0].r / count});
    for (std::size_t n = 1; n <= std::min(kMaxHarmonic, length / 2); ++n) {
      const double gain = (2 * n == length ? 1 : 2) / count;
      frame.harmonics.emplace_back(bins[n].r * gain, bins[n].i * gain);
    }
  }
  return frames;
}

Wavetable buildFrameTable(std::span<const Spectrum> frames) {
  Wavetable table{.frames = frames.size()};
  const std::vector<FrameLevel> levels = layOutLevels(Amplitudes(frames), table);
  table.samples.resize(table.frames * table.frameSize);
  for (const FrameLevel& level : levels) writeLevel(frames, level, table);
  return table;
}

}  // namespace descant
