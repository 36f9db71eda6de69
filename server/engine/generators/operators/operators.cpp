#include "engine/generators/operators/operators.h"

#include "engine/generators/operators/operator_state.h"
#include "engine/support/random.h"

namespace descant {
namespace {

class Operators final : public Generator {
 public:
  std::size_t rowBytes() const override { return sizeof(AllOperatorRows); }

  VoiceRenderer renderer(SimdPath path) const override {
    return onSimdPath(path, [](auto tag) { return operatorsRenderer(tag); });
  }

  void plan(const Sound& sound, const ParameterSet& parameters,
            GeneratorPlan& plan) const override {
    plan.as<OperatorPlans>() = planOperators(std::get<OperatorsSound>(sound.generator), parameters);
  }

  bool needsOversampling(const ParameterSet& parameters) const override {
    for (std::size_t op = 0; op < kOperators; ++op) {
      if (!parameters.isAlways(param::op<"hard_sync">(op), 1)) return true;
    }
    return false;
  }

  // The copies of a supersaw start out of phase.
  void start(Lane lane, const ParameterSet& parameters, Random& random) const override {
    for (std::size_t op = 0; op < kOperators; ++op) {
      if (parameters.as<UnisonMode>(param::op<"unison/mode">(op)) != UnisonMode::Supersaw) continue;
      for (CountRow& phase : rowsOf(*lane.group)[op].supersawPhases)
        phase[lane.index] = random.next();
    }
  }

  void retrigger(Lane lane) const override {
    for (OperatorRows& rows : rowsOf(*lane.group)) rows.sequenceFrame[lane.index] = 0;
  }
};

}  // namespace

const Generator& OperatorsSound::generator() {
  static const Operators operators;
  return operators;
}

}  // namespace descant
