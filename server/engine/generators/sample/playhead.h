// Where a voice is in its sample, and where it goes in a pass: its start, loop, fades and end.
// Positions are in frames of the file. Audio thread.
#pragma once

#include <algorithm>
#include <cmath>

#include "dsp/samples/sample.h"
#include "engine/voice/kernel.h"

namespace descant {

inline constexpr std::size_t kLongestPass = kLongestTick * kMaxOversample;  // frames

// All zero for a new voice.
struct Playhead {
  enum class State : std::uint8_t { Starting, Playing, Stopping, Stopped };

  double position;
  float speed;                   // 1 is the file's own; negative is backwards
  float fadeIn;                  // the share of it that is still to go
  std::array<float, 2> residue;  // the last output before a jump, which dies away after it
  float residueShare;            // that is left
  std::uint8_t level;
  State state;
  bool hasLooped;
  std::uint8_t unused;  // it is copied as whole cells, so it has no padding
};

// One voice's parameters for a pass.
struct PlaySettings {
  const Sample& sample;
  float speed;  // signed, for the end of the pass
  float begin, end;
  bool loops;
  bool usesFileLoop;
  float loopStart, loopEnd, loopFade;
  bool mustEnd;  // it plays out and its key is up, so it may not stand still or turn round
  std::array<float, 2> lastOutput;
  std::size_t frames;  // at the oversampled rate, as is `rate`
  float rate;
  float highestHertz;  // that may be played without an audible alias
};

// A pass with no fade, seam or jump in it. The step changes in a line.
struct PlainRun {
  double position, step, stepChange;
};

// Any other pass, frame by frame: the sum of one or two places in the file, and the residue.
struct Trace {
  struct Path {
    std::array<double, kLongestPass> positions;  // within the file
    std::array<float, kLongestPass> gains;
  };
  std::array<Path, 2> paths;
  bool usesSecondPath;
  std::array<float, kLongestPass> residueShares;
  std::uint8_t levelBefore;  // if it is not the playhead's, the pass fades from one to the other
};

// For a playhead that is Starting.
void startPlayhead(Playhead& head, const PlaySettings& settings);
// Moves it on and returns true, if the pass is plain.
bool runPlain(Playhead& head, const PlaySettings& settings, PlainRun& run);
// Moves it on through any pass.
void runTraced(Playhead& head, const PlaySettings& settings, Trace& trace);

}  // namespace descant
