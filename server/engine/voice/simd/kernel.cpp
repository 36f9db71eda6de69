// The modulation of a pass: docks, envelopes, LFOs, expression and pitch.
#include "engine/voice/kernel.h"

#include "engine/events/simd/event_voices.h"
#include "engine/modulation/simd/docks.h"
#include "engine/modulation/simd/envelopes.h"
#include "engine/modulation/simd/lfos.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {
namespace {

// Returns whether a stage of the first envelope ended in any lane.
template <class Lanes>
HWY_INLINE bool runSteps(const Lanes& lanes, const StepList& steps) {
  using V = typename Lanes::V;
  bool hasEndings = false;
  for (const auto [kind, index] : steps.when(lanes.pass.isUnsettled)) {
    if (kind == RoutingStep::Kind::Dock) {
      runDock(lanes, lanes.pass.patch.routing.docks[index]);
    } else if (kind == RoutingStep::Kind::Lfo) {
      runLfo(lanes, index);
    } else if constexpr (Lanes::kAreVoices) {
      hasEndings |= runEnvelope(lanes, index) && index == 0;
    } else {
      const V value = lanes.parameter(param::macro(index)) + all<V>(lanes.pass.partMacros[index]);
      lanes.store(lanes.group.rows.sources[source::kFirstMacro + index], clamp(value, -1, 1));
    }
  }
  return hasEndings;
}

HWY_INLINE void smoothExpression(const VoiceLanes& lanes) {
  VoiceRows& rows = lanes.group.rows;
  const Vector kept = hn::IfThenZeroElse(lanes.fresh(), all(1 - lanes.pass.expressionShare));
  const auto approach = [&](Row& row, Vector target)
                            HWY_ATTR { lanes.store(row, lerp(target, lanes.load(row), kept)); };
  approach(rows.sources[source::kVelocity], lanes.load(rows.targets.velocity));
  approach(rows.sources[source::kKey], lanes.load(rows.targets.key));
  approach(rows.sources[source::kPressure], lanes.load(rows.targets.pressure));
  approach(rows.sources[source::kTimbre], lanes.load(rows.targets.timbre));
  approach(rows.sources[source::kBend], all(lanes.pass.bend));
  approach(rows.noteBend, lanes.load(rows.targets.noteBend));
  approach(rows.gain, lanes.load(rows.targets.gain));
}

HWY_INLINE bool mayPitchMove(const VoiceLanes& lanes) {
  const auto& moving = lanes.pass.patch.routing.moving;
  return lanes.pass.isUnsettled || moving[param::voice<"pitch">()] ||
         moving[param::voice<"bend_range">()] || !isAll(lanes.load(lanes.group.rows.slideLeft), 0);
}

HWY_INLINE Vector noteHertz(const VoiceLanes& lanes) {
  VoiceRows& rows = lanes.group.rows;
  Vector pitch = lanes.load(rows.pitch) + all(lanes.pass.tuning - 69);
  pitch += lanes.load(rows.noteBend) + lanes.parameter(param::voice<"pitch">());
  pitch = hn::MulAdd(lanes.load(rows.sources[source::kBend]),
                     lanes.parameter(param::voice<"bend_range">()), pitch);
  Vector left = lanes.load(rows.slideLeft);
  if (!isAll(left, 0)) {
    const Vector frames = lanes.parameter(param::voice<"glide">()) * all(lanes.pass.rate);
    left -= all(static_cast<float>(lanes.pass.frames)) / hn::Max(frames, all(1));
    left = hn::IfThenElseZero(frames >= all(1), hn::Max(left, all(0)));
    lanes.store(rows.slideLeft, left);
    pitch = hn::MulAdd(lanes.load(rows.slide), left, pitch);
  }
  return exp2(clamp(pitch * all(1.F / 12), -30, 15)) * all(440);
}

// Modulation is long chains of few operations. In a loop of their own, those of one vector of
// voices overlap with those of the next.
bool modulateVoices(const Pass& pass) {
  bool hasEndings = false;
  for (std::size_t first = 0; first < pass.voices; first += kVectorLanes) {
    const VoiceLanes lanes = lanesFrom(pass, first);
    if (!needsAudio(lanes) && !pass.parameters.hasSteps()) continue;
    if (pass.expressionShare > 0 || pass.frames == 0) smoothExpression(lanes);
    settleUndocked(lanes, 0, kVoiceParams);
    hasEndings |= runSteps(lanes, pass.patch.routing.voiceSteps);
    if (pass.events != nullptr) {
      lanes.store(lanes.group.rows.hertz, noteHertz(lanes) * modulateEvents(lanes));
    } else if (mayPitchMove(lanes)) {
      lanes.store(lanes.group.rows.hertz, noteHertz(lanes));
    }
  }

  return hasEndings;
}

void modulateBeforeVoices(const Pass& pass) {
  const SharedLanes lanes{pass, pass.shared, 0, 1};
  settleUndocked(lanes, param::kLfo.first, kSoundParams);
  runSteps(lanes, pass.patch.routing.sharedSteps);
}

void modulateAfterVoices(const Pass& pass) {
  runSteps(SharedLanes{pass, pass.shared, 0, 1}, pass.patch.routing.partSteps);
}

}  // namespace
}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

namespace descant {

template <>
Kernel makeKernel(HWY_NAMESPACE::ThisPath) {
  return {HWY_NAMESPACE::modulateBeforeVoices, HWY_NAMESPACE::modulateVoices,
          HWY_NAMESPACE::modulateAfterVoices};
}

}  // namespace descant
