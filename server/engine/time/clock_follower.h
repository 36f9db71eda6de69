// Finds the tempo and the phase of MIDI clock ticks, by a straight line through their times. The
// line spans more ticks for as long as they stay on it, and begins anew when they leave it.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>

namespace descant {

class ClockFollower {
 public:
  static constexpr int kTicksPerBeat = 24;

  struct Reading {
    double delay = 0;  // seconds by which this tick came after its time
    double speed = 0;  // bpm: the best guess so far
    // A tempo to take. There is none while the ticks agree with the present one.
    std::optional<double> tempo;
  };

  // `tempo` is the present one, in bpm. A tick that `mayJump` begins a new line if it strays.
  Reading tick(double seconds, double tempo, bool mayJump = false);

  // The next tick need not be in step with the earlier ones.
  void restart() {
    count_ = 0;
    jitter_ = std::max(jitter_, kUsualJitter);
  }

 private:
  static constexpr double kUsualJitter = 0.0015;  // seconds
  static constexpr std::size_t kMostTicks = std::size_t{16} * kTicksPerBeat;
  static constexpr std::size_t kStrayTicks = 4;  // in a row, that make a new line

  struct Line {
    double last = 0;      // the time that it gives the last tick
    double interval = 0;  // seconds
    double jitter = 0;    // the root mean square of the ticks' distance from it
  };

  struct Stray {
    double seconds, distance;
  };

  void add(double seconds, bool mayJump);
  void store(double seconds);
  Line fit() const;
  std::optional<double> tempoToTake(double found, double present) const;

  std::array<double, kMostTicks> times_{};  // a ring
  std::size_t count_ = 0;                   // since the line began
  Line line_;
  double jitter_ = kUsualJitter;  // as last measured over a beat or more
  std::array<Stray, kStrayTicks> strays_{};
  std::size_t strayCount_ = 0;
};

}  // namespace descant
