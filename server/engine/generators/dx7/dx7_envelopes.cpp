#include "engine/generators/dx7/dx7_envelopes.h"

#include "engine/generators/dx7/dx7_laws.h"

namespace descant {
namespace {

constexpr float kAtOnceSpeed = 1e9F;  // steps a second

// What dx7/attack and dx7/release add at 1, as seconds for each step a second: about 1.5 s for a
// whole rise, and 5 s for a fall of 60 dB.
constexpr float kLongestAttack = 1.5F / 430, kLongestRelease = 5.F / 2550;

constexpr float kInaudibleLevel = 224;  // steps: under it, no stage leaves the lowest target

// Lengthening adds time, since a multiple of an instant would still be one.
float stretched(float speed, float amount, float longest) {
  if (amount == 0) return speed;
  return amount < 0 ? speed * std::exp2(-4 * amount) : 1 / (1 / speed + amount * amount * longest);
}

}  // namespace

float Dx7Envelopes::read(ParamId id) const {
  const ParameterSet& parameters = pass_.parameters;
  return parameters.isLive(id) ? lane_.group->parameters[id].value[i_] : parameters.value(id);
}

float Dx7Envelopes::levelOf(std::size_t op, float setting) const {
  const Dx7OperatorRows& rows = rows_.operators[op];
  const float scaled = dx7::scaledLevel(setting) + rows.keyScaling[i_];
  return std::max(0.F, 32 * std::min(scaled, 127.F) + rows.velocitySteps[i_]);
}

bool Dx7Envelopes::hasPlayedOut() const {
  const Dx7Algorithm& algorithm = pass_.plan.as<Dx7Plan>().algorithm;
  for (std::size_t op = 0; op < kDx7Operators; ++op) {
    if (algorithm.isCarrier(op) && rows_.operators[op].stage[i_] < dx7::kSustain) return false;
  }
  return true;
}

// A one-shot's release waits until its carriers have run through their stages.
void Dx7Envelopes::followKey() {
  const std::uint32_t pending = std::exchange(rows_.pending[i_], 0);
  if ((pending & Dx7Rows::kStart) != 0) start();
  if ((pending & Dx7Rows::kNewKey) != 0) {
    scaleForKey();
    for (std::size_t op = 0; op < kDx7Operators; ++op) followLevel(op);
  }
  if ((pending & Dx7Rows::kRelease) == 0) return;
  if (whole(param::voice<"one_shot">()) != 0 && !hasPlayedOut()) {
    rows_.pending[i_] = Dx7Rows::kRelease;
    return;
  }
  for (std::size_t op = 0; op < kDx7Operators; ++op) enter(op, dx7::kRelease);
  enterPitch(dx7::kRelease);
}

void Dx7Envelopes::scaleForKey() {
  const float pitch =
      std::clamp(lane_.voice().key.pitch + read(param::dx7<"transpose">()), -128.F, 256.F);
  const int key = static_cast<int>(std::lround(pitch));
  rows_.detuneStep[i_] = dx7::detuneStep(440 * std::exp2((pitch - 69) / 12));
  for (std::size_t op = 0; op < kDx7Operators; ++op) {
    Dx7OperatorRows& rows = rows_.operators[op];
    const int distance = key - whole(param::dx7Op<"break_point">(op)) - 17;
    const int side = distance < 0 ? 0 : 1;
    rows.keyScaling[i_] =
        static_cast<float>(dx7::levelScaling(distance, whole(param::dx7Op<"left_depth">(op) + side),
                                             whole(param::dx7Op<"left_curve">(op) + side)));
    rows.rateScaling[i_] =
        static_cast<float>(dx7::rateScaling(key, whole(param::dx7Op<"rate_scaling">(op))));
  }
}

// A voice that is struck again in mono mode rises from where it is. An operator that is silent or
// docked may be turned up later, so its envelope runs as at full level.
void Dx7Envelopes::start() {
  const int velocity =
      std::clamp(static_cast<int>(std::lround(127 * lane_.voice().key.velocity)), 1, 127);
  rows_.sinceRelease[i_] = 0;
  scaleForKey();
  for (std::size_t op = 0; op < kDx7Operators; ++op) {
    Dx7OperatorRows& rows = rows_.operators[op];
    const ParamId id = param::dx7Op<"level">(op);
    rows.velocitySteps[i_] =
        static_cast<float>(dx7::velocitySteps(velocity, whole(param::dx7Op<"velocity">(op))));
    const float level = levelOf(op, read(id));
    const bool mayRise = level < kInaudibleLevel || pass_.patch.routing.moving[id];
    rows.level[i_] = mayRise ? levelOf(op, 99) : level;
    rows.dip[i_] = level - rows.level[i_];
    enter(op, 0);
  }
  rows_.pitch[i_] = dx7::pitchOctaves(whole(param::dx7<"pitch/level/4">()));
  enterPitch(0);
}

void Dx7Envelopes::followLevel(std::size_t op) {
  Dx7OperatorRows& rows = rows_.operators[op];
  const float change = levelOf(op, read(param::dx7Op<"level">(op))) - rows.level[i_];
  rows.dip[i_] = std::min(change, 0.F);
  if (change <= 0) return;
  rows.level[i_] += change;
  if (rows.envelope[i_] > dx7::kLowestTarget) rows.envelope[i_] += change;
}

void Dx7Envelopes::leaveStage(std::size_t op) {
  enter(op, static_cast<int>(rows_.operators[op].stage[i_]) + 1);
}

void Dx7Envelopes::enter(std::size_t op, int stage) {
  Dx7OperatorRows& rows = rows_.operators[op];
  rows.stage[i_] = static_cast<float>(stage);
  rows.wait[i_] = 0;
  if (stage == dx7::kSustain || stage == dx7::kFinished) {
    rows.speed[i_] = kAtOnceSpeed;
    return;
  }

  const int n = std::min(stage, 3);
  const int level = whole(param::dx7Op<"env/level/1">(op) + n);
  const int rate = whole(param::dx7Op<"env/rate/1">(op) + n);
  const auto scaling = static_cast<int>(rows.rateScaling[i_]);
  rows.offset[i_] = dx7::stageOffset(level);
  const float envelope = rows.envelope[i_];
  const float target = std::max(rows.offset[i_] + rows.level[i_], dx7::kLowestTarget);
  const bool isDelay = stage == 0 && level == 0 && envelope <= dx7::kLowestTarget;
  if (isDelay || envelope == target) rows.wait[i_] = dx7::holdSeconds(rate, scaling, isDelay);

  float& speed = rows.speed[i_] = dx7::stepsASecond(rate, scaling);
  if (stage == 0) speed = stretched(speed, read(param::dx7<"attack">()), kLongestAttack);
  if (n == 3) speed = stretched(speed, read(param::dx7<"release">()), kLongestRelease);
}

void Dx7Envelopes::leavePitchStage() { enterPitch(static_cast<int>(rows_.pitchStage[i_]) + 1); }

void Dx7Envelopes::enterPitch(int stage) {
  rows_.pitchStage[i_] = static_cast<float>(stage);
  if (stage == dx7::kSustain || stage == dx7::kFinished) return;
  const int n = std::min(stage, 3);
  rows_.pitchTarget[i_] = dx7::pitchOctaves(whole(param::dx7<"pitch/level/1">() + n));
  rows_.pitchSpeed[i_] = dx7::pitchOctavesASecond(whole(param::dx7<"pitch/rate/1">() + n));
}

}  // namespace descant
