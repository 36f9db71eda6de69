#include "engine/generators/operators/operator_plan.h"

#include "protocol/parameters/algorithms.h"

namespace descant {
namespace {

OperatorPlan::Route routeOf(const OperatorsSound& sound, const ParameterSet& parameters,
                            std::size_t op, bool hasGainInput) {
  using enum OperatorPlan::Route;
  const bool isOnlyItsWave = !hasUnison(parameters, op) &&
                             parameters.isAlways(param::op<"hard_sync">(op), 1) &&
                             parameters.isAlways(param::op<"shape">(op), 0) &&
                             parameters.value(param::op<"reverse">(op)) == 0 &&
                             parameters.value(param::op<"bits">(op)) == 0;
  if (!isOnlyItsWave) return Oscillator;
  const bool isDirect = !hasGainInput && parameters.isAlways(param::op<"feedback">(op), 0);
  const WaveKind kind = kindOf(sound.waves[op].get());
  if (kind == WaveKind::Sine) return isDirect ? Sine : SineInStages;
  const bool isOneCycle = kind == WaveKind::Table && sound.waves[op]->table.frames == 1;
  return isOneCycle && isDirect ? Table : Oscillator;
}

void addModulator(OperatorPlan& target, std::size_t op, OperatorMode mode) {
  const bool movesPhase = mode == OperatorMode::Phase || mode == OperatorMode::Frequency;
  (movesPhase ? target.phaseModulators : target.gainModulators) |= 1U << op;
  if (mode == OperatorMode::Frequency) target.frequencyModulators |= 1U << op;
}

}  // namespace

OperatorPlans planOperators(const OperatorsSound& sound, const ParameterSet& parameters) {
  const Algorithm& targets = kAlgorithms[parameters.as<std::size_t>(param::part<"algorithm">())];
  OperatorPlans plans;
  unsigned heard = 0;
  for (std::size_t op = kOperators; op-- > 0;) {
    OperatorPlan& plan = plans[op];
    plan.mode = parameters.as<OperatorMode>(param::op<"mode">(op));
    plan.isCarrier = targets[op] == 0;
    plan.isRetuned = !parameters.isAlways(param::op<"semitones">(op), 0) ||
                     !parameters.isAlways(param::op<"offset">(op), 0);
    plan.hasPhaseOffset = !parameters.isAlways(param::op<"phase">(op), 0);
    plan.gain = plan.isCarrier ? param::op<"level">(op) : param::op<"index">(op);
    const bool reaches = plan.isCarrier || (targets[op] & heard) != 0;
    if (reaches && !parameters.isAlways(plan.gain, 0)) heard |= 1U << op;
  }
  for (std::size_t op = 0; op < kOperators; ++op) {
    if ((heard >> op & 1) == 0) continue;
    plans[op].isSpread = plans[op].isCarrier && hasUnison(parameters, op) &&
                         !parameters.isAlways(param::op<"unison/spread">(op), 0);
    plans[op].route = routeOf(sound, parameters, op, plans[op].gainModulators != 0);
    for (std::size_t target = op + 1; target < kOperators; ++target) {
      if ((targets[op] >> target & 1) != 0) addModulator(plans[target], op, plans[op].mode);
    }
  }
  return plans;
}

}  // namespace descant
