#include "engine/generators/dx7/dx7_envelopes.h"

#include "engine/generators/dx7/dx7_laws.h"

namespace descant {
namespace {

constexpr float kAtOnceSpeed = 1e9F;  // steps a second

// What dx7/attack and dx7/release add at 1, as seconds for each step a second: about 1.5 s for a
// whole rise, and 5 s for a fall of 60 dB.
constexpr float kLongestAttack = 1.5F / 430, kLongestRelease = 5.F / 2550;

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

float Dx7Envelopes::levelOf(std::size_t op) const {
  const Dx7OperatorRows& rows = rows_.operators[op];
  const float scaled = dx7::scaledLevel(read(param::dx7Op<"level">(op))) + rows.keyScaling[i_];
  return std::max(0.F, 32 * std::min(scaled, 127.F) + rows.velocitySteps[i_]);
}

void Dx7Envelopes::followKey() {
  const std::uint32_t pending = std::exchange(rows_.pending[i_], 0);
  if ((pending & Dx7Rows::kStart) != 0) start();
  if ((pending & Dx7Rows::kRelease) == 0) return;
  for (std::size_t op = 0; op < kDx7Operators; ++op) enter(op, dx7::kRelease);
  enterPitch(dx7::kRelease);
}

// A voice that is struck again in mono mode rises from where it is.
void Dx7Envelopes::start() {
  const Key& struck = lane_.voice().key;
  const float pitch = struck.pitch + read(param::dx7<"transpose">());
  const int key = static_cast<int>(std::lround(std::clamp(pitch, -128.F, 256.F)));
  const int velocity = std::clamp(static_cast<int>(std::lround(127 * struck.velocity)), 1, 127);
  rows_.detuneStep[i_] = dx7::detuneStep(440 * std::exp2((std::min(pitch, 256.F) - 69) / 12));
  rows_.sinceRelease[i_] = 0;

  for (std::size_t op = 0; op < kDx7Operators; ++op) {
    Dx7OperatorRows& rows = rows_.operators[op];
    const int distance = key - whole(param::dx7Op<"break_point">(op)) - 17;
    const int side = distance < 0 ? 0 : 1;
    rows.keyScaling[i_] =
        static_cast<float>(dx7::levelScaling(distance, whole(param::dx7Op<"left_depth">(op) + side),
                                             whole(param::dx7Op<"left_curve">(op) + side)));
    rows.velocitySteps[i_] =
        static_cast<float>(dx7::velocitySteps(velocity, whole(param::dx7Op<"velocity">(op))));
    rows.rateScaling[i_] =
        static_cast<float>(dx7::rateScaling(key, whole(param::dx7Op<"rate_scaling">(op))));
    rows.level[i_] = levelOf(op);
    enter(op, 0);
  }
  rows_.pitch[i_] = dx7::pitchOctaves(whole(param::dx7<"pitch/level/4">()));
  enterPitch(0);
}

void Dx7Envelopes::followLevel(std::size_t op) {
  Dx7OperatorRows& rows = rows_.operators[op];
  const float level = levelOf(op);
  const float change = level - std::exchange(rows.level[i_], level);
  if (rows.envelope[i_] <= dx7::kLowestTarget) return;
  rows.envelope[i_] = std::max(rows.envelope[i_] + change, dx7::kLowestTarget);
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
