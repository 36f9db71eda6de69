#include "engine/generators/dx7/dx7.h"

#include "engine/generators/dx7/dx7_laws.h"
#include "engine/generators/dx7/dx7_state.h"
#include "engine/modulation/parameter_set.h"
#include "engine/support/random.h"

namespace descant {
namespace {

class Dx7 final : public Generator {
 public:
  std::size_t rowBytes() const override { return sizeof(Dx7Rows); }

  VoiceRenderer renderer(SimdPath path) const override {
    return onSimdPath(path, [](auto tag) { return dx7Renderer(tag); });
  }

  void plan(const Sound&, const ParameterSet& parameters, GeneratorPlan& storage) const override {
    Dx7Plan& plan = storage.as<Dx7Plan>();
    plan = {.algorithm = dx7Algorithm(parameters.as<int>(param::dx7<"algorithm">()))};
    for (ParamId n = 0; n < 4; ++n) {
      plan.usesPitchEnvelope |= parameters.value(param::dx7<"pitch/level/1">() + n) != 50;
    }
    for (std::size_t op = 0; op < kDx7Operators; ++op) {
      plan.usesAmpMod |= parameters.value(param::dx7Op<"amp_mod">(op)) != 0;
      plan.usesFixed |= parameters.value(param::dx7Op<"fixed">(op)) != 0;
    }
  }

  void start(Lane lane, const ParameterSet& parameters, Random& random) const override {
    if (parameters.value(param::dx7<"sync">()) != 0) return;
    for (auto& op : dx7RowsOf(*lane.group).operators) op.phase[lane.index] = random.next();
  }

  // The envelopes follow in the next pass, once the docks have had their say.
  void retrigger(Lane lane) const override {
    Dx7Rows& rows = dx7RowsOf(*lane.group);
    const Dx7OperatorRows& first = rows.operators[0];
    const bool isHeld = first.speed[lane.index] > 0 && first.stage[lane.index] < dx7::kRelease;
    rows.pending[lane.index] = Dx7Rows::kStart | (isHeld ? Dx7Rows::kOverlap : 0);
    rows.loudest[lane.index] = dx7::kUnity;
  }
  void tie(Lane lane) const override {
    dx7RowsOf(*lane.group).pending[lane.index] |= Dx7Rows::kNewKey;
  }
  void release(Lane lane) const override {
    dx7RowsOf(*lane.group).pending[lane.index] |= Dx7Rows::kRelease;
  }
  float loudness(Lane lane) const override {
    return std::exp2((dx7RowsOf(*lane.group).loudest[lane.index] - dx7::kUnity) / 256) / 2;
  }
};

}  // namespace

const Generator& Dx7Sound::generator() {
  static const Dx7 dx7;
  return dx7;
}

}  // namespace descant
