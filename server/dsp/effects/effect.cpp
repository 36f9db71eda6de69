#include "dsp/effects/effect.h"

#include "dsp/effects/delays/chorus.h"
#include "dsp/effects/delays/echo.h"
#include "dsp/effects/delays/ensemble.h"
#include "dsp/effects/delays/flanger.h"
#include "dsp/effects/dynamics/compressor.h"
#include "dsp/effects/dynamics/crush.h"
#include "dsp/effects/dynamics/drive.h"
#include "dsp/effects/dynamics/tremolo.h"
#include "dsp/effects/filters/equalizer.h"
#include "dsp/effects/filters/phaser.h"
#include "dsp/effects/reverbs/plate.h"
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
    case EffectType::Drive:
      return std::make_unique<Drive>(rate);
    case EffectType::Crush:
      return std::make_unique<Crush>(rate);
    case EffectType::Phaser:
      return std::make_unique<Phaser>(rate);
    case EffectType::Tremolo:
      return std::make_unique<Tremolo>(rate);
    case EffectType::Eq:
      return std::make_unique<Equalizer>(rate);
    case EffectType::Compressor:
      return std::make_unique<Compressor>(rate);
    case EffectType::Ensemble:
      return std::make_unique<Ensemble>(rate);
    case EffectType::Plate:
      return std::make_unique<Plate>(rate);
    case EffectType::Off:
      break;
  }
  return nullptr;
}

}  // namespace descant
