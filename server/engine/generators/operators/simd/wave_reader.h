// One wave of any kind, band-limited for each voice's pitch.
#pragma once

#include "dsp/waves/simd/shapes.h"
#include "dsp/waves/simd/table_reader.h"
#include "engine/generators/operators/simd/band_limit.h"
#include "engine/generators/operators/simd/sample_run.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

// What a wave may depend on besides its phase.
struct WaveControls {
  HWY_INLINE WaveControls() {}  // NOLINT(modernize-use-equals-default): g++ needs the target

  BandLimit limit;
  Ramp width, position;
  const float* noise = nullptr;  // the block's
};

constexpr bool hasTable(WaveKind kind) {
  return kind == WaveKind::Table || kind == WaveKind::Pulse || kind == WaveKind::Slope;
}

class WaveReader {
 public:
  HWY_INLINE WaveReader() {}  // NOLINT(modernize-use-equals-default): g++ needs the target

  HWY_INLINE void open(const Wave* wave, const BandLimit& limit) {
    kind_ = kindOf(wave);
    if (!hasTable(kind_)) return;
    frames_ = wave->table.frames > 1 ? &wave->table : nullptr;
    table_ = TableReader<Vector>(wave->table, limit.level);
    if (limit.isFading) tableBefore_ = TableReader<Vector>(wave->table, limit.levelBefore);
  }

  // From phases in cycles, wrapped or not, to samples.
  HWY_NOINLINE void operator()(const SampleRun& run, const WaveControls& controls, float* x) const {
    switch (const WaveKind kind = kind_) {
      case WaveKind::Table:
        return read(run, controls, x);
      case WaveKind::Pulse:
        return subtractShifted(run, controls, x, 0, [](Vector y, Vector width) HWY_ATTR {
          return y + hn::MulAdd(width, all(2), all(-1));
        });
      case WaveKind::Slope:
        return subtractShifted(run, controls, x, kNarrowestSlope,
                               [](Vector y, Vector width)
                                   HWY_ATTR { return y / (all(8) * width * (all(1) - width)); });
      case WaveKind::ExactSaw:
      case WaveKind::ExactRamp:
      case WaveKind::ExactSquare:
      case WaveKind::ExactTriangle:
        return run.map(x, x, [=](Vector phase, std::size_t) HWY_ATTR {
          return exactWave(kind, wrapped(phase));
        });
      case WaveKind::Noise:
        return run.map(x, x, [noise = controls.noise + run.first](Vector, std::size_t at) HWY_ATTR {
          return hn::LoadU(kFloats, noise + at);
        });
      default:
        return run.map(x, x,
                       [](Vector phase, std::size_t) HWY_ATTR { return sine(centred(phase)); });
    }
  }

 private:
  static constexpr float kNarrowestSlope = 0.002F;  // below it, rounding errors pass -100 dB

  HWY_NOINLINE void readLevel(const TableReader<Vector>& level, const SampleRun& run,
                              const WaveControls& controls, float* x) const {
    std::int32_t* const starts = run.scratch.indices.data();
    if (frames_ == nullptr) return level.read(x, starts, run.size);
    level.readFrames(*frames_, x, starts, run.scratch.work[buffer::FrameShares].data(), run.size,
                     [&](std::size_t at) HWY_ATTR { return controls.position.at(run.time(at)); });
  }

  HWY_INLINE void read(const SampleRun& run, const WaveControls& controls, float* x) const {
    const BandLimit& limit = controls.limit;
    if (!limit.isFading) return readLevel(table_, run, controls, x);
    float* const before = run.scratch.work[buffer::WaveBefore].data();
    run.copy(x, before);
    readLevel(tableBefore_, run, controls, before);
    readLevel(table_, run, controls, x);
    run.map(x, x, [&](Vector y, std::size_t at) HWY_ATTR {
      return lerp(y, hn::Load(kFloats, before + at), limit.shareBefore(run.time(at)));
    });
  }

  // finish(table(x) - table(x - width), width), with the width kept `margin` from 0 and 1.
  template <class Finish>
  HWY_INLINE void subtractShifted(const SampleRun& run, const WaveControls& controls, float* x,
                                  float margin, Finish finish) const {
    const auto widthAt = [&](std::size_t at) HWY_ATTR {
      return clamp(controls.width.at(run.time(at)), margin, 1 - margin);
    };
    float* const shifted = run.scratch.work[buffer::ShiftedWave].data();
    run.map(x, shifted, [&](Vector phase, std::size_t at) HWY_ATTR { return phase - widthAt(at); });
    read(run, controls, x);
    read(run, controls, shifted);
    run.map(x, x, [&](Vector y, std::size_t at) HWY_ATTR {
      return finish(y - hn::Load(kFloats, shifted + at), widthAt(at));
    });
  }

  WaveKind kind_;
  const Wavetable* frames_ = nullptr;  // the table, if it has several
  TableReader<Vector> table_, tableBefore_;
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
