#include "control/clocks/frame_clock.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace descant {
namespace {

constexpr double kLoopHertz = 0.04;
constexpr double kLoopWindowSeconds = 0.25;
constexpr double kClockStepSeconds = 0.001;  // more than a crystal drifts in a window
constexpr double kLateRunSeconds = 0.05;     // late for this long is lost time, not a slow wake-up
constexpr double kWorstCrystalError = 0.01;

}  // namespace

void FrameClock::Window::add(Frame frame, double cycleError) {
  if (cycles++ == 0) {
    start = frame;
    error = cycleError;
  }
  error = std::min(error, cycleError);
}

bool FrameClock::Window::spans(Frame frame, double frames) const {
  return cycles >= 4 && frame - start >= frames;
}

void FrameClock::restart(double rate) {
  rate_ = rate;
  line_.secondsPerFrame = 1 / rate;
  isAnchored_ = isLocked_ = false;
  usualError_ = 0;
  window_ = lateRun_ = {};
}

Frame FrameClock::beginCycle(Frame frame, double time, Frame missed) {
  if (!isAnchored_) anchor(frame, time);

  // A server's frame count also jumps when it changes its driver, and then no time has passed.
  const bool isBelievable = time - line_.timeOf(frame + missed) > usualError_ - kClockStepSeconds;
  const Frame skipped = missed > 0 && isBelievable ? missed : 0;
  frame += skipped;

  double error = time - line_.timeOf(frame);
  if (error < (isLocked_ ? usualError_ - kClockStepSeconds : 0)) {
    anchor(frame, time - usualError_);
    error = usualError_;
    if (isLocked_) window_ = {};
  }

  if (error > usualError_ + kClockStepSeconds) {
    lateRun_.add(frame, error);
    if (!lateRun_.spans(frame, kLateRunSeconds * rate_)) return skipped;
    const Frame lost = std::llround((lateRun_.error - usualError_) / line_.secondsPerFrame);
    window_ = lateRun_ = {};
    return skipped + lost;
  }
  lateRun_ = {};
  window_.add(frame, error);
  if (window_.spans(frame, kLoopWindowSeconds * rate_)) steer(frame);
  return skipped;
}

// One step of a second-order loop with Butterworth damping.
void FrameClock::steer(Frame frame) {
  const double frames = frame - window_.start;
  const double omega = std::min(0.5, 2 * std::numbers::pi * kLoopHertz * frames / rate_);
  const double correction = std::numbers::sqrt2 * omega * window_.error;
  const double time = line_.timeOf(frame) + correction;
  line_.secondsPerFrame =
      std::clamp(line_.secondsPerFrame + omega * omega * window_.error / frames,
                 (1 - kWorstCrystalError) / rate_, (1 + kWorstCrystalError) / rate_);
  usualError_ = window_.error - correction;
  window_ = {};
  isLocked_ = true;
  anchor(frame, time);
}

void FrameClock::anchor(Frame frame, double time) {
  line_.frame = frame;
  line_.time = time;
  isAnchored_ = true;
  ++version_;
  frame_ = line_.frame;
  time_ = line_.time;
  secondsPerFrame_ = line_.secondsPerFrame;
  ++version_;
}

FrameClock::Line FrameClock::published() const {
  for (;;) {
    const std::uint32_t version = version_;
    const Line line{frame_, time_, secondsPerFrame_};
    if (version % 2 == 0 && version == version_) return line;
  }
}

Frame FrameClock::frameAt(double time) const {
  const Line line = published();
  return std::llround(line.frame + (time - line.time) / line.secondsPerFrame);
}

double FrameClock::timeOf(Frame frame) const { return published().timeOf(frame); }

}  // namespace descant
