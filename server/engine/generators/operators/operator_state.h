// What the operators keep for each voice, and how their kernel finds that and its buffers.
#pragma once

#include "engine/generators/operators/operator_plan.h"
#include "engine/voice/kernel.h"

namespace descant {

inline constexpr std::size_t kSupersawCopies = 7;

// A row named for a control holds its value at the end of the last pass, where its ramp starts.
struct OperatorRows {
  CountRow phase, beat;
  Row increment, gain, phaseOffset, feedback, width, shape, beatOffset, supersawMix;
  Row position, spread, syncExcess;  // the last is hard_sync - 1
  Row lastOutput, outputBefore;
  Row tableLevel, tableLevelBefore, tableFadeLeft;
  Row sequenceFrame;
  std::array<CountRow, kSupersawCopies> supersawPhases;
};
using AllOperatorRows = std::array<OperatorRows, kOperators>;

// Places in Scratch::work.
namespace buffer {
enum : std::uint8_t {
  Modulators,  // one for each operator but the last
  PhaseInput = Modulators + kOperators - 1,
  GainInput,
  Phases,
  Wave,
  UnisonCopy,
  UnisonSum,
  Step,
  StepSum,
  ShiftedWave,
  WaveBefore,
  FrameShares,
  SyncBefore,
  SyncShares,
  Side,
};
static_assert(Side < Scratch::kWorkBuffers);
}  // namespace buffer

inline AllOperatorRows& rowsOf(VoiceGroup& group) {
  return group.rows.generator.as<AllOperatorRows>();
}
inline const OperatorPlans& plansOf(const Pass& pass) { return pass.plan.as<OperatorPlans>(); }
inline const OperatorsSound& soundOf(const Pass& pass) {
  return std::get<OperatorsSound>(pass.patch.sound.generator);
}

// In simd/renderer.cpp.
template <SimdPath Path>
VoiceRenderer operatorsRenderer(SimdTag<Path>);

}  // namespace descant
