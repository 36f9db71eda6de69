// The voices' audio, with a DX7 as its generator: each operator's frequency and amplitude for a
// pass.
#include "engine/generators/dx7/dx7_envelopes.h"
#include "engine/generators/dx7/dx7_laws.h"
#include "engine/generators/dx7/dx7_lfo.h"
#include "engine/generators/dx7/simd/dx7_operators.h"
#include "engine/voice/simd/render_voices.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {
namespace {

constexpr float kCarrierGain = 0.25F;
constexpr float kBrightnessSteps = 512;

// A carrier whose last level is above 0 would sound for ever. Seconds after the release.
constexpr float kEndlessFadeStart = 10, kEndlessFadeLength = 0.25F;

class Dx7Block {
 public:
  HWY_INLINE explicit Dx7Block(const Block& block)
      : block_(block),
        parameters_(block.pass.parameters),
        plan_(block.pass.plan.as<Dx7Plan>()),
        rows_(dx7RowsOf(block.group)),
        seconds_(static_cast<float>(block.pass.frames) / block.pass.rate) {}

  HWY_INLINE GeneratorOutput render() {
    const auto pending = hn::RebindMask(kFloats, block_.load(rows_.pending) != hn::Zero(kPhases));
    forEachOf(pending, [](Dx7Envelopes voice) { voice.followKey(); });
    readLfo();
    findFrequencies();

    Dx7Operators operators(block_, plan_.algorithm);
    Vector loudest = all(0), lastLevel = all(0);
    for (std::size_t op = 0; op < kDx7Operators; ++op) {
      Dx7OperatorRows& rows = rows_.operators[op];
      const Vector target = moveEnvelope(op);
      Dx7Oscillator& oscillator = operators.oscillators[op];
      oscillator.phase = block_.load(rows.phase);
      oscillator.step = toCounts(cyclesAFrame(op));
      block_.store(rows.phase, oscillator.phase +
                                   oscillator.step *
                                       hn::Set(kPhases, static_cast<std::uint32_t>(block_.frames)));
      const bool isOn = parameters_.value(param::dx7Op<"on">(op)) != 0;
      oscillator.amplitude = block_.follow(rows.amplitude, isOn ? amplitudeOf(op) : all(0));
      if (!isOn || !plan_.algorithm.isCarrier(op)) continue;
      // A level that an envelope or an LFO moves may come back.
      const bool moves = block_.pass.patch.routing.moving[param::dx7Op<"level">(op)];
      const Vector dip = moves ? all(0) : block_.load(rows.dip);
      loudest = hn::Max(loudest, block_.load(rows.envelope) + dip);
      lastLevel = hn::Max(lastLevel, target + dip);
    }
    return finish(operators.render(feedback()), loudest, lastLevel);
  }

 private:
  template <class Function>
  HWY_INLINE void forEachOf(hn::Mask<Floats> lanes, Function function) const {
    for (unsigned left = block_.bitsOf(lanes); left != 0; left &= left - 1) {
      function(Dx7Envelopes(block_.pass, {&block_.group, block_.first + std::countr_zero(left)}));
    }
  }

  HWY_INLINE static auto isMoving(Vector stage) {
    return hn::And(stage != all(dx7::kSustain), stage != all(dx7::kFinished));
  }

  HWY_INLINE void readLfo() {
    const Dx7Lfo& lfo = dx7LfoOf(block_.pass);
    const float range = parameters_.value(param::dx7Controller<"range">(kDx7Pressure));
    const Vector pressure =
        block_.load(block_.group.rows.sources[source::kPressure]) * all(1.27F * range / 128);
    const auto withPressure = [&](float depth, ParamId toggle) HWY_ATTR {
      return parameters_.value(toggle) != 0 ? hn::Max(all(depth), pressure) : all(depth);
    };
    vibrato_ = withPressure(lfo.pitchDepth, param::dx7Controller<"pitch">(kDx7Pressure)) *
               all(lfo.value * dx7::vibratoOctaves(parameters_.as<int>(param::dx7<"pitch_mod">())));
    if (!plan_.usesAmpMod) return;
    const Vector depth = withPressure(lfo.ampDepth, param::dx7Controller<"amp">(kDx7Pressure));
    const Vector bias = withPressure(lfo.bias, param::dx7Controller<"bias">(kDx7Pressure));
    tremolo_ = hn::Max(depth * all((1 - lfo.value) / 2),
                       hn::IfThenElseZero(bias >= all(0), all(127.F / 128) - bias));
  }

  HWY_INLINE Vector movePitchEnvelope() const {
    const Vector target = block_.load(rows_.pitchTarget);
    const Vector reach = block_.load(rows_.pitchSpeed) * all(seconds_);
    const Vector before = block_.load(rows_.pitch);
    const Vector pitch = hn::Min(hn::Max(target, before - reach), before + reach);
    block_.store(rows_.pitch, pitch);
    forEachOf(hn::And(pitch == target, isMoving(block_.load(rows_.pitchStage))),
              [](Dx7Envelopes voice) { voice.leavePitchStage(); });
    return pitch;
  }

  HWY_INLINE void findFrequencies() {
    const VoiceRows& voice = block_.group.rows;
    Vector octaves = vibrato_ + all(parameters_.value(param::dx7<"transpose">()) / 12);
    if (plan_.usesPitchEnvelope) octaves += movePitchEnvelope();
    keyCycles_ = block_.load(voice.hertz) * all(1 / block_.rate);
    if (!isAll(octaves, 0)) keyCycles_ *= exp2(octaves);
    if (!plan_.usesFixed) return;
    const Vector bend =
        hn::MulAdd(block_.load(voice.sources[source::kBend]),
                   block_.parameter(param::voice<"bend_range">()), block_.load(voice.noteBend));
    bentOctaves_ = (bend + block_.parameter(param::voice<"pitch">())) * all(1.F / 12);
  }

  HWY_INLINE Vector cyclesAFrame(std::size_t op) const {
    constexpr float kOctavesInDecade = 3.32192809F;
    const int coarse = parameters_.as<int>(param::dx7Op<"coarse">(op));
    const Vector fine = block_.parameter(param::dx7Op<"fine">(op)) * all(0.01F);
    const Vector detune = block_.parameter(param::dx7Op<"detune">(op));
    Vector octaves = block_.parameter(param::dx7Op<"semitones">(op)) * all(1.F / 12);
    if (parameters_.value(param::dx7Op<"fixed">(op)) != 0) {
      octaves += hn::MulAdd(hn::Max(detune, all(0)), all(0.9625F / 1200), bentOctaves_);
      const Vector decades = fine + all(static_cast<float>(coarse % 4));
      return exp2(clamp(hn::MulAdd(decades, all(kOctavesInDecade), octaves), -60, 30)) *
             all(1 / block_.rate);
    }
    octaves = hn::MulAdd(detune, block_.load(rows_.detuneStep), octaves);
    const Vector ratio = (fine + all(1)) * all(coarse == 0 ? 0.5F : static_cast<float>(coarse));
    return isAll(octaves, 0) ? keyCycles_ * ratio : keyCycles_ * ratio * exp2(octaves);
  }

  // Returns the target of the stage that it was in.
  HWY_INLINE Vector moveEnvelope(std::size_t op) const {
    Dx7OperatorRows& rows = rows_.operators[op];
    if (parameters_.isLive(param::dx7Op<"level">(op))) {
      forEachOf(block_.occupied(), [=](Dx7Envelopes voice) { voice.followLevel(op); });
    }
    const Vector target =
        hn::Max(block_.load(rows.offset) + block_.load(rows.level), all(dx7::kLowestTarget));
    const Vector before = block_.load(rows.envelope), wait = block_.load(rows.wait);
    const Vector reach = block_.load(rows.speed) * all(seconds_);
    const Vector jumped = hn::Max(before, all(dx7::kRiseStart));
    const Vector pace = hn::Max(hn::Floor(hn::NegMulAdd(jumped, all(1.F / 256), all(17))), all(1));
    const Vector moved =
        hn::IfThenElse(before < target, hn::Min(hn::MulAdd(reach, pace, jumped), target),
                       hn::Max(before - reach, target));

    const auto waits = wait > all(0);
    const Vector waitLeft = hn::Max(wait - all(seconds_), all(0));
    block_.store(rows.envelope, hn::IfThenElse(waits, before, moved));
    block_.store(rows.wait, waitLeft);
    const auto isOver = hn::IfThenElse(waits, waitLeft, moved - target) == all(0);
    forEachOf(hn::And(isOver, isMoving(block_.load(rows.stage))),
              [=](Dx7Envelopes voice) { voice.leaveStage(op); });
    return target;
  }

  HWY_INLINE Vector amplitudeOf(std::size_t op) const {
    constexpr float kOctavesInNeper = 1.44269504F;
    const Dx7OperatorRows& rows = rows_.operators[op];
    Vector steps = block_.load(rows.envelope) + block_.load(rows.dip);
    if (const int sensitivity = parameters_.as<int>(param::dx7Op<"amp_mod">(op))) {
      const float depth = 4.48F * kOctavesInNeper * dx7::tremoloShare(sensitivity);
      steps *= hn::NegMulAdd(exp2(tremolo_ * all(depth)), all(0.01185F), all(1));
    }
    const auto isHeard = hn::And(steps >= all(dx7::kSilentBelow), block_.occupied());
    if (!plan_.algorithm.isCarrier(op)) {
      steps =
          hn::MulAdd(block_.parameter(param::dx7<"brightness">()), all(kBrightnessSteps), steps);
    }
    return hn::IfThenElseZero(isHeard, exp2((steps - all(dx7::kUnity)) * all(1.F / 256)));
  }

  // Each step doubles it, from 1 up. It is weaker where a carrier feeds back.
  HWY_INLINE Vector feedback() const {
    const Vector amount = block_.parameter(param::dx7<"feedback">());
    if (isAll(amount, 0)) return amount;
    const float lowest = plan_.algorithm.isCarrier(plan_.algorithm.loopLast) ? 0x1p-11F : 0x1p-9F;
    return exp2(hn::Max(amount, all(1))) * hn::Min(amount, all(1)) * all(lowest);
  }

  // Scales the carriers' sum, and finds the voices that end with this pass.
  HWY_INLINE GeneratorOutput finish(const float* carriers, Vector loudest, Vector lastLevel) const {
    const auto isReleased = block_.load(rows_.operators[0].stage) >= all(dx7::kRelease);
    const Vector before = block_.load(rows_.sinceRelease);
    const auto isEndless = hn::And(isReleased, lastLevel >= all(dx7::kSilentBelow));
    const Vector after = before + hn::IfThenElseZero(isEndless, all(seconds_));
    block_.store(rows_.sinceRelease, after);
    const auto gainAt = [](Vector seconds) HWY_ATTR {
      const Vector faded = (seconds - all(kEndlessFadeStart)) * all(1 / kEndlessFadeLength);
      return clamp(all(1) - faded, 0, 1) * all(kCarrierGain);
    };
    const Vector from = gainAt(before), to = gainAt(after);
    Ramp gain = block_.byVectors({from, (to - from) * all(1 / static_cast<float>(block_.frames))});
    float* const out = block_.pass.scratch.voice[0].data();
    for (std::size_t at = 0, size = block_.size; at < size; at += kVectorLanes) {
      hn::Store(hn::Load(kFloats, carriers + at) * gain.next(), kFloats, out + at);
    }
    loudest = hn::Max(loudest, lastLevel);
    block_.store(rows_.loudest, loudest);
    const auto isSilent = hn::Or(loudest < all(dx7::kSilentBelow), to == all(0));
    return {{out}, block_.bitsOf(hn::And(isReleased, isSilent))};
  }

  const Block& block_;
  const ParameterSet& parameters_;
  const Dx7Plan& plan_;
  Dx7Rows& rows_;
  float seconds_;                                   // of the pass
  Vector vibrato_ = all(0), bentOctaves_ = all(0);  // octaves
  Vector tremolo_ = all(0);                         // 0..1
  Vector keyCycles_ = all(0);                       // a frame
};

struct GenerateDx7 {
  HWY_INLINE GeneratorOutput operator()(const GeneratorInput& input) const {
    if (input.block.frames > 0) return Dx7Block(input.block).render();
    return {.signal = {input.block.pass.scratch.silence.data()}};
  }
};

bool renderDx7(const Pass& pass, float* left, float* right) {
  if (pass.frames > 0) advanceDx7Lfo(pass);
  return renderVoices<GenerateDx7>(pass, left, right);
}

}  // namespace
}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

namespace descant {

template <>
VoiceRenderer dx7Renderer(HWY_NAMESPACE::ThisPath) {
  return HWY_NAMESPACE::renderDx7;
}

}  // namespace descant
