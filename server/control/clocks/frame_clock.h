// Which frame the sound card is at, at any steady time. A delay-locked loop follows the card's
// crystal. A cycle can start late but never early, so the loop hears only the most punctual cycle
// of each window. Time lost to a dropout is made up by skipping frames, not by moving the map, so
// what is scheduled keeps its time.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>

#include "engine/units.h"

namespace descant {

// Seconds on a clock that is never stepped.
inline double steadySeconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

class FrameClock {
 public:
  // Before the audio thread starts.
  void restart(double rate);

  // Audio thread: the cycle that renders from `frame` began at `time`, and `missed` frames of
  // cycles before it are said to have been left out. Returns the frames to skip first.
  Frame beginCycle(Frame frame, double time, Frame missed = 0);

  // Any thread, once a cycle has begun.
  Frame frameAt(double time) const;
  double timeOf(Frame frame) const;

 private:
  struct Line {
    double frame = 0;
    double time = 0;
    double secondsPerFrame = 1;

    double timeOf(Frame other) const { return time + (other - frame) * secondsPerFrame; }
  };

  // The least of the errors since a frame, in seconds.
  struct Window {
    Frame start = 0;
    int cycles = 0;
    double error = 0;

    void add(Frame frame, double cycleError);
    bool spans(Frame frame, double frames) const;
  };

  void anchor(Frame frame, double time);
  void steer(Frame frame);
  Line published() const;

  double rate_ = 1;
  Line line_;
  bool isAnchored_ = false;
  bool isLocked_ = false;
  double usualError_ = 0;
  Window window_;
  Window lateRun_;

  std::atomic<std::uint32_t> version_ = 0;  // odd while the three below change
  std::atomic<double> frame_ = 0;
  std::atomic<double> time_ = 0;
  std::atomic<double> secondsPerFrame_ = 1;
};

}  // namespace descant
