// A pass over a batch: modulation, then operators, noise, filters, loudness and pan.
#include "engine/voice/kernel.h"

#include <algorithm>

#include "engine/generators/operators/simd/operator_network.h"
#include "engine/modulation/simd/docks.h"
#include "engine/modulation/simd/envelopes.h"
#include "engine/modulation/simd/lfos.h"
#include "engine/voice/simd/filters.h"
#include "engine/voice/simd/voice_sum.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {
namespace {

// Returns whether a stage of the first envelope ended in any lane.
template <class Lanes>
HWY_INLINE bool runSteps(const Lanes& lanes, const StepList& steps) {
  using V = typename Lanes::V;
  bool hasEvents = false;
  for (const auto [kind, index] : steps.when(lanes.pass.isUnsettled)) {
    if (kind == RoutingStep::Kind::Dock) {
      runDock(lanes, lanes.pass.patch.routing.docks[index]);
    } else if (kind == RoutingStep::Kind::Lfo) {
      runLfo(lanes, index);
    } else if constexpr (Lanes::kAreVoices) {
      hasEvents |= runEnvelope(lanes, index) && index == 0;
    } else {
      const V value = lanes.parameter(param::macro(index)) + all<V>(lanes.pass.partMacros[index]);
      lanes.store(lanes.group.rows.sources[source::kFirstMacro + index], clamp(value, -1, 1));
    }
  }
  return hasEvents;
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

HWY_INLINE const float* addNoise(const Block& block, Noise& noise, const float* voices) {
  if (block.pass.parameters.isAlways(param::noise<"level">(), 0)) return voices;
  const Ramp level = block.follow(block.group.rows.noise.level, param::noise<"level">());
  if (level.isZero()) return voices;
  const float* samples = noise.samples();
  float* const out = block.pass.scratch.voice.data();
  Ramp gain = block.byVectors(level);
  for (std::size_t at = 0; at < block.size; at += kVectorLanes) {
    const Vector x = hn::Load(kFloats, samples + at);
    hn::Store(hn::MulAdd(x, gain.next(), hn::Load(kFloats, voices + at)), kFloats, out + at);
  }
  return out;
}

HWY_INLINE void amplify(const Block& block, const float* voices, VoiceSum& sum) {
  VoiceRows& rows = block.group.rows;
  const Vector velocity = block.load(rows.sources[source::kVelocity]);
  const Vector sensitivity = block.parameter(param::voice<"velocity">());
  Vector gain = hn::MulAdd(sensitivity, velocity * velocity, all(1) - sensitivity);
  gain *= block.load(rows.sources[source::kFirstEnvelope]) * block.load(rows.gain);
  gain *= block.parameter(param::voice<"level">());
  if (block.pass.isFading) {
    const Vector frames = all(static_cast<float>(block.pass.frames));
    const Vector fade =
        clamp(hn::MulAdd(block.load(rows.fadeStep), frames, block.load(rows.fade)), 0, 1);
    block.store(rows.fade, fade);
    gain *= fade;
  }
  const Vector pan = clamp(block.parameter(param::voice<"pan">()) + block.load(rows.pan), -1, 1);
  const Vector position = hn::MulAdd(pan, all(0.5F), all(0.5F));
  const auto law = block.pass.parameters.as<FadeLaw>(param::part<"pan_law">());
  const auto side = [&](Row& row, Vector share) HWY_ATTR {
    const Ramp ramp = block.follow(row, gain * fadeGain(law, share));
    return Ramp(hn::IfThenElseZero(block.occupied(), ramp.value),
                hn::IfThenElseZero(block.occupied(), ramp.step));
  };
  sum.add(block, voices, side(rows.leftGain, all(1) - position), side(rows.rightGain, position));
}

HWY_INLINE VoiceLanes lanesFrom(const Pass& pass, std::size_t first) {
  return {pass, *pass.groups[first / kGroupLanes], first % kGroupLanes,
          std::min(kVectorLanes, pass.voices - first)};
}

HWY_INLINE bool needsAudio(const VoiceLanes& lanes) {
  return lanes.pass.frames > 0 || !hn::AllFalse(kFloats, lanes.fresh());
}

// Modulation is long chains of few operations. In a loop of their own, those of one vector of
// voices overlap with those of the next.
bool renderVoices(const Pass& pass, float* left, float* right) {
  bool hasEvents = false;
  for (std::size_t first = 0; first < pass.voices; first += kVectorLanes) {
    const VoiceLanes lanes = lanesFrom(pass, first);
    if (!needsAudio(lanes) && !pass.parameters.hasSteps()) continue;
    if (pass.expressionShare > 0 || pass.frames == 0) smoothExpression(lanes);
    settleUndocked(lanes, 0, kVoiceParams);
    hasEvents |= runSteps(lanes, pass.patch.routing.voiceSteps);
    if (mayPitchMove(lanes)) lanes.store(lanes.group.rows.hertz, noteHertz(lanes));
  }

  const auto oversample = pass.parameters.as<std::size_t>(param::voice<"oversample">());
  VoiceSum sum(pass.scratch, left, right);
  for (std::size_t first = 0; first < pass.voices; first += kVectorLanes) {
    const Block block(lanesFrom(pass, first), oversample);
    if (!needsAudio(block)) continue;
    Noise noise(block);
    const Vector note = block.load(block.group.rows.hertz) * all(1 / block.rate);
    TableStream stream;
    const float* voices =
        OperatorNetwork(block, noise, filterTakesStream(block) ? &stream : nullptr).render(note);
    amplify(block, runFilters(block, addNoise(block, noise, voices), stream), sum);
    if (pass.frames == 0) block.store(block.group.rows.isFresh, all(0));
  }
  sum.finish();
  return hasEvents;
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

Kernel makeKernel(HWY_NAMESPACE::ThisPath) {
  return {HWY_NAMESPACE::modulateBeforeVoices, HWY_NAMESPACE::renderVoices,
          HWY_NAMESPACE::modulateAfterVoices, HWY_NAMESPACE::drain};
}

}  // namespace descant
