// Saturation as a gain that follows the signal's power with a lag of some 20 microseconds.
//
// For what lies under a few kilohertz that is the curve x / sqrt(1 + x^2). An edge is too quick for
// it, and so does not get steeper, which is what makes a plain curve alias.
#pragma once

#include <cmath>
#include <numbers>

#include "engine/voice/simd/block.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

class PowerFollower {
 public:
  HWY_INLINE PowerFollower(const Block& block, Row& row, float hertz)
      : power(block.load(row)), block_(block), row_(row) {
    const float angle = 2 * std::numbers::pi_v<float> * hertz / block.rate;
    share_ = angle / (1 + angle * (0.5F + angle / 12));  // near 1 - exp(-angle)
  }

  HWY_INLINE Vector take(Vector x) {
    return power = hn::MulAdd(x * all(share_), x, power * all(1 - share_));
  }
  HWY_INLINE void keep() const { block_.store(row_, power); }

  Vector power;

 private:
  const Block& block_;
  Row& row_;
  float share_;
};

// A filter's drive, for both sides.
struct DriveControl {
  HWY_INLINE DriveControl(const Block& block, std::size_t n) {
    constexpr float kOctaves = 4;
    const ParamId id = param::filter<"drive">(n);
    amount = block.parameter(id);
    isOn = !block.pass.parameters.isAlways(id, 0);
    boost = block.follow(block.group.rows.filters[n].drive, exp2(amount * all(kOctaves)) - all(1));
  }

  Vector amount;
  Ramp boost;  // the gain of a faint signal, less 1
  bool isOn;
};

// It tends to a square of 0.707, so that a sine at full scale keeps its power.
class Saturator {
 public:
  HWY_INLINE Saturator(const Block& block, const DriveControl& drive, FilterSideRows& rows)
      : follower_(block, rows.inputPower, kHertz), boost_(drive.boost), isOn_(drive.isOn) {}

  // The next frame.
  HWY_INLINE Vector operator()(Vector x) {
    if (!isOn_) return x;
    const Vector gain = boost_.next() + all(1);
    const Vector curve = hn::MulSub(gain + gain, gain, all(2));
    return x * gain / hn::Sqrt(hn::MulAdd(hn::Abs(curve), follower_.take(x), all(1)));
  }
  HWY_INLINE void keep() const { follower_.keep(); }

 private:
  static constexpr float kHertz = 8000;

  PowerFollower follower_;
  Ramp boost_;
  bool isOn_;
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
