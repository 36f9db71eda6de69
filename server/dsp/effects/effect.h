// The interface of every effect, and how one is made.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>

#include "dsp/audio_ref.h"
#include "dsp/simd_path.h"
#include "protocol/parameters/parameter_spec.h"

namespace descant {

// The most frames that an effect is given at once.
inline constexpr std::size_t kMaxEffectFrames = 32;

// The fx/N parameters, as they are at the end of a block.
struct EffectSettings {
  float mix = 0.3F;
  float time = 0.3F;  // seconds, with tempo sync applied
  float feedback = 0.3F;
  float damping = 0;
  float pingpong = 0;
  float rate = 0.5F;  // hertz
  float depth = 0.5F;

  // Only the types from Drive on read these.
  std::optional<float> phase =
      {};  // of a sweep that follows the beat, at the block's start; cycles
  float drive = 0.5F;
  float gain = 0;  // dB
  float bits = 8;
  float sampleRate = 8000;  // hertz
  float frequency = 1000;   // hertz
  float q = 0.7071F;
  std::array<float, 3> bands = {};  // low, mid and high; dB
  float threshold = -18;            // dB
  float ratio = 4;
  float attack = 0.01F;   // seconds
  float release = 0.15F;  // seconds
};

// Built on the control thread, then used only on the audio thread.
class Effect : public RefCounted {
 public:
  // In place, dry and wet mixed. Ramps from the last call's settings; the first call after
  // construction or rest() jumps to them. Both buffers have room for kMaxEffectFrames.
  virtual void process(const EffectSettings& settings, float* left, float* right,
                       std::size_t frames) = 0;

  // Whether more silence in could still give sound out.
  virtual bool isRinging() const = 0;

  // Forgets what is ringing, at a cost that does not grow with the length of the delay.
  virtual void rest() = 0;
};

// Null for EffectType::Off.
std::unique_ptr<Effect> makeEffect(EffectType type, double rate, SimdPath simd);

}  // namespace descant
