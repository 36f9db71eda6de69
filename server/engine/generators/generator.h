// A generator is the part of a voice that makes the raw signal, before filters, level and pan. It
// has no state of its own: it keeps that in each voice's lane, and in the batch's plan, which
// caches its set-up. Both are plain data of limited size. What it reads from files is loaded by a
// worker, and held in its part of the Sound. Its audio comes from a functor that its
// simd/renderer.cpp gives to renderVoices(). Another generator takes a LoadPatch, not an EditPatch.
#pragma once

#include <array>
#include <cstddef>
#include <type_traits>

#include "dsp/simd_path.h"

namespace descant {

class ParameterSet;
class Random;
struct Lane;
struct Pass;
struct Sound;

// Room for a struct that only its generator knows. It is copied and zeroed as bytes.
template <std::size_t Size>
struct alignas(64) GeneratorStorage {
  template <class T>
  T& as() {
    static_assert(sizeof(T) <= Size && std::is_trivially_copyable_v<T>);
    return *reinterpret_cast<T*>(bytes.data());
  }
  template <class T>
  const T& as() const {
    return const_cast<GeneratorStorage*>(this)->as<T>();
  }

  std::array<std::byte, Size> bytes;
};

// What a generator works out once for a batch, and again only when a parameter changes.
using GeneratorPlan = GeneratorStorage<64>;

// Adds one pass of all the batch's voices to both sides, at Pass::oversample times the rate.
// Returns whether a voice has ended. It is renderVoices() of voice/simd/render_voices.h.
using VoiceRenderer = bool (*)(const Pass& pass, float* left, float* right);

// Audio thread.
class Generator {
 public:
  virtual ~Generator() = default;

  // How much of VoiceRows::generator it uses. No more is cleared or copied for its voices.
  virtual std::size_t rowBytes() const = 0;
  virtual VoiceRenderer renderer(SimdPath path) const = 0;

  virtual void plan(const Sound& sound, const ParameterSet& parameters,
                    GeneratorPlan& plan) const = 0;
  // For a new voice, whose rows are 0. retrigger() follows.
  virtual void start(Lane lane, const ParameterSet& parameters, Random& random) const = 0;
  // Whenever the voice's envelopes start, as they do again in mono mode.
  virtual void retrigger(Lane lane) const = 0;
  // When it takes another key without that, in legato mode.
  virtual void tie(Lane lane) const;
  // When its key and the pedals have let go of it. Envelope 1 may still hold it.
  virtual void release(Lane lane) const;
  // About how loud it is before envelope 1, for choosing a voice to steal. 1 is full scale.
  virtual float loudness(Lane lane) const;
  // Whether it would alias at the engine's own rate.
  virtual bool needsOversampling(const ParameterSet& /*parameters*/) const { return false; }

  // Whether a voice that starts now is sure to end by itself, and is to ignore its key's release.
  virtual bool playsOut(const ParameterSet& /*parameters*/) const { return false; }
};

}  // namespace descant
