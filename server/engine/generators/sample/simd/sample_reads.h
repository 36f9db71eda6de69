// Turns the runs of playheads into audio: plain runs a voice to a lane, and others one at a time.
#pragma once

#include "dsp/samples/simd/sample_reader.h"
#include "engine/generators/sample/playhead.h"
#include "engine/voice/simd/block.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

// The plain runs of a block's voices. A voice without one is silent.
class PlainReads {
 public:
  HWY_INLINE PlainReads() {
    for (LanePoints& side : points_) side.fill(&kSilence[SampleLevel::kPadding]);
  }

  HWY_INLINE void add(std::size_t voice, const Sample& sample, const SampleLevel& level,
                      const PlainRun& run, std::size_t frames) {
    const double place = level.origin + run.position * level.density;
    const auto point = static_cast<std::ptrdiff_t>(place);
    fractions_[voice] = static_cast<float>(place - static_cast<double>(point));
    steps_[voice] = static_cast<float>(run.step * level.density);
    stepChanges_[voice] = static_cast<float>(run.stepChange * level.density);
    // Hundreds of voices are more streams than the processor follows by itself.
    const auto travel = static_cast<std::ptrdiff_t>(steps_[voice] * static_cast<float>(frames));
    const auto last = static_cast<std::ptrdiff_t>(level.length) - 1;
    for (std::size_t side = 0; side < 2; ++side) {
      const std::size_t channel = std::min(side, sample.format().channels - 1);
      const std::int16_t* const first = level.channel(channel);
      points_[side][voice] = first + point;
      scales_[side][voice] = level.scales[channel] * (1 / SampleReader::kUnit);
      __builtin_prefetch(first + std::clamp<std::ptrdiff_t>(point + travel * 13 / 8, 0, last));
      __builtin_prefetch(first + std::clamp<std::ptrdiff_t>(point + travel * 17 / 8, 0, last));
    }
  }

  // `right` is null for the left side alone.
  HWY_NOINLINE void render(const Block& block, float* left, float* right) {
    for (std::size_t lane = block.stride; lane < kVectorLanes; ++lane) {
      for (LanePoints& side : points_) side[lane] = side[lane - block.stride];
    }
    std::int32_t* const offsets = block.pass.scratch.indices.data();
    const Vector fraction = spread(block, fractions_);
    const Ramp step(spread(block, steps_), spread(block, stepChanges_));
    // The last vector may overhang the pass, but must not read beyond it.
    const Vector lastFrame = all(static_cast<float>(block.frames - 1));
    const std::size_t size = block.size;
    Ramp times = block.times();
    for (std::size_t at = 0; at < size; at += kVectorLanes) {
      const Vector place = fraction + sumOf(step, hn::Min(times.next(), lastFrame));
      const Vector whole = hn::Floor(place);
      hn::Store(hn::ConvertTo(kInts, whole), kInts, offsets + at);
      hn::Store(place - whole, kFloats, left + at);
    }
    const Vector leftScale = spread(block, scales_[0]), rightScale = spread(block, scales_[1]);
    for (std::size_t at = 0; at < size; at += kVectorLanes) {
      const SampleReader read(hn::Load(kFloats, left + at));
      hn::Store(read(points_[0], offsets + at) * leftScale, kFloats, left + at);
      if (right != nullptr)
        hn::Store(read(points_[1], offsets + at) * rightScale, kFloats, right + at);
    }
  }

 private:
  using Values = RowOf<float, kVectorLanes>;
  static constexpr std::array<std::int16_t, 2 * SampleLevel::kPadding> kSilence{};

  HWY_INLINE static Vector spread(const Block& block, const Values& values) {
    return block.spread(hn::Load(kFloats, values.data()));
  }

  Values fractions_{}, steps_{}, stepChanges_{};
  std::array<Values, 2> scales_{};
  std::array<LanePoints, 2> points_;
};

// One voice's traced pass, with its frames across the lanes.
class TracedRead {
 public:
  HWY_INLINE TracedRead(const Sample& sample, std::size_t frames)
      : sample_(sample), frames_(frames) {}

  HWY_NOINLINE void add(const Playhead& head, const Trace& trace) {
    const bool fades = trace.levelBefore != head.level;
    for (std::size_t path = 0; path < (trace.usesSecondPath ? 2U : 1U); ++path) {
      addPath(trace.paths[path], head.level, fades ? 0 : 1, 1);
      if (fades) addPath(trace.paths[path], trace.levelBefore, 1, 0);
    }
    if (sample_.format().channels == 1) sides_[1] = sides_[0];
    for (std::size_t side = 0; side < 2; ++side) {
      for (std::size_t n = 0; n < frames_; ++n)
        sides_[side][n] += head.residue[side] * trace.residueShares[n];
    }
  }

  HWY_INLINE void copyTo(std::size_t side, float* lane, std::size_t stride) const {
    for (std::size_t n = 0; n < frames_; ++n) lane[n * stride] = sides_[side][n];
  }

 private:
  template <class T>
  struct alignas(64) Frames : std::array<T, kLongestPass> {};

  // Its share moves in a line across the pass.
  HWY_NOINLINE void addPath(const Trace::Path& path, std::size_t levelNumber, float from,
                            float to) {
    const SampleLevel& level = sample_.levels()[levelNumber];
    Frames<std::int32_t> offsets;
    Frames<float> fractions, gains;
    const float change = (to - from) / static_cast<float>(frames_);
    const std::size_t size = (frames_ + kVectorLanes - 1) / kVectorLanes * kVectorLanes;
    for (std::size_t n = 0; n < size; ++n) {
      const std::size_t frame = std::min(n, frames_ - 1);
      const double place = level.origin + path.positions[frame] * level.density;
      offsets[n] = static_cast<std::int32_t>(place);
      fractions[n] = static_cast<float>(place - offsets[n]);
      gains[n] = path.gains[frame] * (from + change * static_cast<float>(frame));
    }
    std::array<LanePoints, 2> points;
    const std::size_t channels = sample_.format().channels;
    for (std::size_t side = 0; side < channels; ++side) points[side].fill(level.channel(side));
    for (std::size_t at = 0; at < size; at += kVectorLanes) {
      const SampleReader read(hn::Load(kFloats, &fractions[at]));
      for (std::size_t side = 0; side < channels; ++side) {
        const Vector gain =
            hn::Load(kFloats, &gains[at]) * all(level.scales[side] / SampleReader::kUnit);
        float* const out = &sides_[side][at];
        hn::Store(hn::MulAdd(read(points[side], &offsets[at]), gain, hn::Load(kFloats, out)),
                  kFloats, out);
      }
    }
  }

  std::array<Frames<float>, 2> sides_{};
  const Sample& sample_;
  std::size_t frames_;
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
