#include "engine/generators/dx7/dx7_lfo.h"

#include <numbers>

#include "engine/generators/dx7/dx7_laws.h"

namespace descant {
namespace {

constexpr std::array<std::size_t, kDx7Pressure> kDx7ControllerNumbers{1, 2, 4};
constexpr float kLongestLfoFade = 8;  // seconds

// Whether a key has been struck while no other is down.
bool hasFirstKey(const Pass& pass) {
  std::uint32_t anyPending = 0;
  for (VoiceGroup* group : pass.groups) {
    for (const std::uint32_t pending : dx7RowsOf(*group).pending) anyPending |= pending;
  }
  if ((anyPending & Dx7Rows::kStart) == 0) return false;
  bool starts = false;
  for (std::size_t n = 0; n < pass.voices; ++n) {
    VoiceGroup& group = *pass.groups[n / kGroupLanes];
    const std::uint32_t pending = dx7RowsOf(group).pending[n % kGroupLanes];
    const bool isNew = (pending & (Dx7Rows::kStart | Dx7Rows::kOverlap)) == Dx7Rows::kStart;
    if (!isNew && group.voices[n % kGroupLanes].status == VoiceStatus::KeyDown) return false;
    starts |= isNew;
  }
  return starts;
}

// Sample and hold draws anew halfway through each cycle.
void turn(Dx7Lfo& lfo, double cycles, Frame now) {
  if (cycles == 0) return;
  if (lfo.phase + cycles >= (lfo.phase < 0.5 ? 0.5 : 1.5)) {
    lfo.draws = (lfo.draws + static_cast<std::uint32_t>(now)) * 0x9E3779B1U;
    lfo.draws = (lfo.draws ^ lfo.draws >> 15) * 0x85EBCA6BU;
    lfo.held = static_cast<float>(lfo.draws * 0x1p-31 - 1);
  }
  lfo.phase += cycles;
  if (lfo.phase >= 1) lfo.phase -= std::floor(lfo.phase);
}

float lfoValue(const Dx7Lfo& lfo, int wave) {
  const auto phase = static_cast<float>(lfo.phase);
  switch (wave) {
    case 0:
      return 4 * std::abs(phase - 0.5F) - 1;
    case 1:
      return 1 - 2 * phase;
    case 2:
      return 2 * phase - 1;
    case 3:
      return phase < 0.5F ? -1 : 1;
    case 4:
      return -std::sin(2 * std::numbers::pi_v<float> * phase);
    default:
      return lfo.held;
  }
}

// Breath and foot count only once they have moved, or their bias would mute who has neither.
void readControllers(const Pass& pass, Dx7Lfo& lfo) {
  const ParameterSet& parameters = pass.parameters;
  lfo.bias = -1;
  for (std::size_t n = 0; n < kDx7ControllerNumbers.size(); ++n) {
    const std::size_t number = kDx7ControllerNumbers[n];
    if (n > 0 && !pass.controllers.hasMoved[number]) continue;
    const float position = pass.controllers.byNumber[number].at(pass.now);
    const float range = parameters.value(param::dx7Controller<"range">(n));
    const float amount = std::floor(1.27F * position * range + 1e-3F) / 128;
    const auto raise = [&](float& depth, ParamId toggle) {
      if (parameters.value(toggle) != 0) depth = std::max(depth, amount);
    };
    raise(lfo.pitchDepth, param::dx7Controller<"pitch">(n));
    raise(lfo.ampDepth, param::dx7Controller<"amp">(n));
    raise(lfo.bias, param::dx7Controller<"bias">(n));
  }
}

}  // namespace

void advanceDx7Lfo(const Pass& pass) {
  const auto whole = [&](ParamId id) { return pass.parameters.as<int>(id); };
  Dx7Lfo& lfo = dx7LfoOf(pass);
  const double cyclesAFrame = dx7::lfoHertz(whole(param::dx7<"lfo/speed">())) / double{pass.rate};
  turn(lfo, cyclesAFrame * static_cast<double>(pass.now - lfo.end), pass.now);  // through a silence
  if (hasFirstKey(pass)) {
    lfo.seconds = 0;
    if (whole(param::dx7<"lfo/sync">()) != 0) lfo.phase = 0;
  }
  lfo.end = pass.now + static_cast<Frame>(pass.frames);
  turn(lfo, cyclesAFrame * static_cast<double>(pass.frames), lfo.end);
  const float seconds = static_cast<float>(pass.frames) / pass.rate;
  lfo.seconds = std::min(lfo.seconds + seconds, kLongestLfoFade);

  const float fade = dx7::lfoFade(whole(param::dx7<"lfo/delay">()), lfo.seconds);
  lfo.value = lfoValue(lfo, whole(param::dx7<"lfo/wave">()));
  lfo.pitchDepth = fade * dx7::lfoDepth(whole(param::dx7<"lfo/pitch_depth">()));
  lfo.ampDepth = fade * dx7::lfoDepth(whole(param::dx7<"lfo/amp_depth">()));
  readControllers(pass, lfo);
}

}  // namespace descant
