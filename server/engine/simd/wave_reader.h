// One wave of any kind, band-limited for each voice's pitch.
#pragma once

#include "dsp/simd/shapes.h"
#include "dsp/simd/table_reader.h"
#include "engine/simd/block.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

// Which level of a Wavetable each voice reads, laid out for a buffer. A change is crossfaded.
struct BandLimit {
  HWY_INLINE BandLimit() : level(all(0)), levelBefore(all(0)), before(all(0), all(0)) {}

  // `increment` is the highest that the wave is played at, in cycles a frame.
  HWY_INLINE BandLimit(const Block& block, OperatorRows& rows, Vector increment) {
    constexpr float kFadeSeconds = 0.004F;
    // Harmonics stop at half the engine's rate, whatever the oversampling.
    const float nyquistOctave = -1 - static_cast<float>(std::countr_zero(block.oversample));
    const Vector octaves = all(nyquistOctave) - log2(hn::Max(increment, all(1e-9F)));
    const Vector wanted =
        clamp(hn::Floor(hn::MulAdd(octaves, all(Wavetable::kLevelsPerOctave), all(1))), 0,
              Wavetable::kLevels - 1);
    Vector now = block.load(rows.tableLevel);
    Vector old = block.load(rows.tableLevelBefore);
    Vector left = block.load(rows.tableFadeLeft);
    Vector leftAfter = left;
    if (block.frames == 0) {
      now = hn::IfThenElse(block.fresh(), wanted, now);
      leftAfter = hn::IfThenZeroElse(block.fresh(), left);
    } else {
      // After a leap upwards the old level aliases audibly, so it goes within this pass.
      const auto leaps = wanted < now - all(1);
      const auto changes = hn::Or(leaps, hn::And(wanted != now, left == all(0)));
      old = hn::IfThenElse(changes, now, old);
      now = hn::IfThenElse(changes, wanted, now);
      left = hn::IfThenElseZero(block.occupied(), hn::IfThenElse(changes, all(1), left));
      const float step = static_cast<float>(block.frames) / (kFadeSeconds * block.rate);
      leftAfter = hn::IfThenZeroElse(leaps, hn::Max(left - all(step), all(0)));
      block.store(rows.tableFadeLeft, left);
    }
    block.store(rows.tableLevel, now);
    block.store(rows.tableLevelBefore, old);
    before = block.spread(block.follow(rows.tableFadeLeft, leftAfter));
    isFading = !isAll(left, 0);
    level = block.spread(now);
    levelBefore = block.spread(old);
  }

  HWY_INLINE Vector shareBefore(Vector time) const { return eased(before.at(time)); }

  Vector level, levelBefore;
  Ramp before;  // what is left of the fade, by frames
  bool isFading = false;
};

// What a wave may depend on besides its phase.
struct Moment {
  HWY_INLINE Moment(Vector frame, Vector noiseSample) : time(frame), noise(noiseSample) {}

  Vector time, noise, width, shape;
  Vector levelBefore;  // its share
};

constexpr bool hasTable(WaveKind kind) {
  return kind == WaveKind::Table || kind == WaveKind::Pulse || kind == WaveKind::Slope;
}

class WaveReader {
 public:
  HWY_INLINE WaveReader() {}  // NOLINT(modernize-use-equals-default): g++ needs the target

  HWY_INLINE void open(const Wave* wave, const BandLimit& limit) {
    kind_ = wave == nullptr ? WaveKind::Sine : wave->kind;
    isFading_ = limit.isFading;
    if (!hasTable(kind_)) return;
    table_ = TableReader<Vector>(wave->table, limit.level);
    if (isFading_) tableBefore_ = TableReader<Vector>(wave->table, limit.levelBefore);
  }

  // x in cycles, wrapped or not.
  HWY_INLINE Vector operator()(Vector x, const Moment& now) const {
    switch (kind_) {
      case WaveKind::Table:
        return read(x, now);
      case WaveKind::Pulse:
        return read(x, now) - read(x - now.width, now) + hn::MulAdd(now.width, all(2), all(-1));
      case WaveKind::Slope: {
        const Vector width = clamp(now.width, kNarrowestSlope, 1 - kNarrowestSlope);
        return (read(x, now) - read(x - width, now)) / (all(8) * width * (all(1) - width));
      }
      case WaveKind::ExactSaw:
      case WaveKind::ExactRamp:
      case WaveKind::ExactSquare:
      case WaveKind::ExactTriangle:
        return exactWave(kind_, wrapped(x));
      case WaveKind::Noise:
        return now.noise;
      default:
        return sine(centred(x));
    }
  }

 private:
  static constexpr float kNarrowestSlope = 0.002F;  // below it, rounding errors pass -100 dB

  HWY_NOINLINE Vector read(Vector x, const Moment& now) const {
    x = centred(x);
    return isFading_ ? lerp(table_(x), tableBefore_(x), now.levelBefore) : table_(x);
  }

  WaveKind kind_;
  bool isFading_;
  TableReader<Vector> table_, tableBefore_;
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
