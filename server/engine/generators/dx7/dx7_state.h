// What the DX7 generator keeps in each voice's lane, and for a batch. Levels are in steps; see
// dx7_laws.h.
#pragma once

#include "engine/generators/dx7/dx7_algorithms.h"
#include "engine/voice/voice_group.h"

namespace descant {

// Stages 0 to 2 run in turn.
namespace dx7 {
inline constexpr int kSustain = 3, kRelease = 4, kFinished = 5;
}  // namespace dx7

struct Dx7OperatorRows {
  CountRow phase;
  Row amplitude;
  Row envelope, stage;
  Row offset;  // the stage's target, less `level`
  Row speed;   // steps a second
  Row wait;    // seconds that a hold has left
  // The operator's level is the sum. The envelope runs at the highest that it has had, so that a
  // dip loses nothing of it, and `dip` comes on top.
  Row level, dip;
  Row keyScaling, velocitySteps, rateScaling;
};

struct Dx7Rows {
  static constexpr std::uint32_t kStart = 1, kRelease = 2, kNewKey = 4;
  static constexpr std::uint32_t kOverlap = 8;  // the start takes over from a key that is down

  CountRow pending;  // of those
  std::array<Dx7OperatorRows, kDx7Operators> operators;
  Row detuneStep;                                  // octaves
  Row pitch, pitchStage, pitchTarget, pitchSpeed;  // octaves, and those a second
  std::array<Row, 2> looped;                       // the last two outputs that are fed back
  Row loudest;                                     // of the carriers, or of where they are going
  Row sinceRelease;                                // seconds
};

struct Dx7Plan {
  Dx7Algorithm algorithm{};
  bool usesPitchEnvelope = false;
  bool usesAmpMod = false;
  bool usesFixed = false;
};

// One for all the batch's voices.
struct Dx7Lfo {
  Frame end;      // of the last pass
  double phase;   // cycles
  float seconds;  // since the first key
  float held;     // by sample and hold
  std::uint32_t draws;
  // For this pass.
  float value;       // -1..1
  float pitchDepth;  // 0..1, as are the rest. With the controllers that all voices share
  float ampDepth;
  float bias;  // the highest of those controllers; -1 if none gives bias
};

inline Dx7Rows& dx7RowsOf(VoiceGroup& group) { return group.rows.generator.as<Dx7Rows>(); }

// In simd/dx7_renderer.cpp.
template <SimdPath Path>
VoiceRenderer dx7Renderer(SimdTag<Path>);

}  // namespace descant
