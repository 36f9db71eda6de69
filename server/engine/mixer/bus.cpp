#include "engine/mixer/bus.h"

#include "protocol/parameters/parameters.h"

namespace descant {

Bus::Bus(MixBuffers& buffers, std::size_t index)
    : timing_(buffers.timing),
      index_(index),
      input_(buffers.busInputs[index]),
      effects_(timing_),
      strip_(buffers, kParts + index) {
  for (auto id = static_cast<ParamId>(param::kEffect.first); param::kEffect.contains(id); ++id) {
    if (!param::isEffectType(id))
      values_[id - param::kEffect.first] =
          Glide(kTraits[id].internal(parameters()[param::busFx(index, id)].initial));
  }
}

void Bus::set(const SetParameter& change, Frame now) {
  const ParameterTraits& traits = kTraits[change.id];
  const bool isHeard = isAwake_ || input_.isUsed;
  const Frame smoothing = isHeard && traits.isSmoothed ? timing_.smoothing : 0;
  const ChannelStrip::Move move{now, std::max(timing_.frames(change.seconds), smoothing)};
  if (change.id == param::bus<"level">(index_)) return strip_.setLevel(change.value, move);
  if (change.id == param::bus<"output">(index_))
    return strip_.setOutput(static_cast<std::size_t>(change.value) - 1, move);

  Glide& value = values_[change.id - param::kBusEffect.id(index_ * kEffectSlots, 0)];
  if (traits.isContinuous) return value.moveTo(traits.internal(change.value), now, move.frames);
  if (value.at(now) == change.value) return;
  value = Glide(change.value);
  effects_.replace(param::kBusEffect.copyOf(change.id) % kEffectSlots, change.effect, !isAwake_);
}

void Bus::skip(Frame frames) {
  for (Glide& value : values_) value.skip(frames);
  strip_.skip(frames);
}

void Bus::render(Frame start, const Beat& beat) {
  const bool isFed = std::exchange(input_.isUsed, false);
  if (!isFed && !isAwake_) return;
  const auto valueOf = [&](ParamId id) {
    return values_[id - param::kEffect.first].at(start + timing_.tick);
  };
  EffectChain::Settings settings;
  for (std::size_t n = 0; n < kEffectSlots; ++n) {
    if (!effects_.isEmpty(n))
      settings[n] = effectSettings(n, beat.at(start, timing_.rate), valueOf);
  }
  const auto frames = static_cast<std::size_t>(timing_.tick);
  effects_.process(settings, input_.left.data(), input_.right.data(), frames);
  strip_.mix({input_.left.data(), input_.right.data(), frames}, start);
  isAwake_ = isFed || effects_.isRinging();
  if (!isAwake_) effects_.rest();
}

}  // namespace descant
