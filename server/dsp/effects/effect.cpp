#include "dsp/effects/effect.h"

#include "dsp/effects/delays/chorus.h"
#include "dsp/effects/delays/echo.h"
#include "dsp/effects/delays/flanger.h"
#include "dsp/effects/reverbs/reverb.h"
#include "dsp/effects/reverbs/schroeder.h"

namespace descant {

std::unique_ptr<Effect> makeEffect(EffectType type, double rate, SimdPath simd) {
  switch (type) {
    case EffectType::Delay:
    case EffectType::Echo:
      return std::make_unique<Echo>(rate, type == EffectType::Echo);
    case EffectType::Flanger:
      return std::make_unique<Flanger>(rate);
    case EffectType::Chorus:
      return std::make_unique<Chorus>(rate);
    case EffectType::Schroeder:
      return std::make_unique<Schroeder>(rate);
    case EffectType::Reverb:
      return std::make_unique<Reverb>(rate, simd);
    case EffectType::Off:
      break;
  }
  return nullptr;
}

}  // namespace descant
