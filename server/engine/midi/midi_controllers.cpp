// Controllers and channel mode messages.
#include <cmath>
#include <numbers>
#include <utility>

#include "engine/midi/midi_input.h"
#include "engine/midi/midi_values.h"

namespace descant {
namespace {

constexpr float kLongestPortamento = 4;  // seconds
constexpr float kUsualPortamento = 0.1F;

}  // namespace

void MidiInput::control(const Event& event) {
  const std::uint8_t number = event.message.data1, raw = event.message.data2;
  Part& part = event.part;
  Listener& listener = event.listener;
  if (event.isFromMember && number == cc::kTimbre) return expressChannel(event, Expression::Timbre);
  const float value = midi_value::unit(raw);
  const bool isOn = raw >= 64;
  part.setController(number, value);
  if (cc::isPedal(number)) {
    const Pedal pedal = number == cc::kSustain ? Pedal::Sustain : Pedal::Sostenuto;
    return part.keyboard().setPedal(pedal, isOn, event.sender);
  }
  if (listener.claimed[number]) return;
  switch (number) {
    case cc::kVolume:
    case cc::kExpression:
      (number == cc::kVolume ? listener.volume : listener.expression) = value;
      return updateVolume(part, listener);
    case cc::kPan:
      return setPan(part, listener, raw);
    case cc::kTimbre:
      return part.express(Expression::Timbre, value, event.sender);
    case cc::kPortamentoTime:
      listener.portamentoTime = kLongestPortamento * value * value;
      return updatePortamento(part, listener);
    case cc::kPortamento:
      listener.isPortamentoOn = isOn;
      return updatePortamento(part, listener);
    case cc::kSoftPedal:
      listener.softBy = event.sender;
      listener.isSoft = isOn;
      return;
    case cc::kLegato:
      listener.legatoBy = event.sender;
      return part.keyboard().setLegato(isOn);
    case cc::kPortamentoControl:
      listener.glideKey = raw;
      return;
    default:
      return;
  }
}

void MidiInput::controlMode(const Event& event) {
  const std::uint8_t number = event.message.data1;
  Part& part = event.part;
  if (number == cc::kSoundOff) return part.fadeOut();
  if (number == cc::kResetControllers) {
    Channel& channel = channels_[event.message.channel()];
    channel.bend = channel.pressure = 0;
    if (!event.isFromMember) resetControllers(part, event.listener);
    return;
  }
  if (number < cc::kNotesOff) return;
  KeyFilter keys;
  if (event.isFromMember) keys.channel = event.message.channel();
  part.keyboard().letGo(keys, part.now());
  if (number < cc::kMono || event.isFromMember) return;

  // Legato is mono enough.
  const auto present = part.parameters().as<VoiceMode>(param::voice<"mode">());
  const VoiceMode wanted =
      number == cc::kPoly ? VoiceMode::Poly : std::max(present, VoiceMode::Mono);
  event.listener.mode.take(targetOf(event.index, part.now()), static_cast<float>(wanted),
                           number == cc::kMono);
}

// Volume, pan and tuning stay.
void MidiInput::resetControllers(Part& part, Listener& listener) {
  for (const auto number : cc::kZeroedByReset) part.setController(number, 0);
  part.forgetMovedControllers();
  part.setController(cc::kExpression, 1);
  for (const auto number :
       {cc::kExpression, cc::kPortamento, cc::kSoftPedal, cc::kLegato, cc::kPortamentoControl}) {
    undoController(part, listener, number);
  }
  part.bend(0, kAnonymousSender);
  part.express(Expression::Pressure, 0, kAnonymousSender);
  part.keyboard().setPedal(Pedal::Sustain, false, kAnonymousSender);
  part.keyboard().setPedal(Pedal::Sostenuto, false, kAnonymousSender);
}

void MidiInput::liftSoftAndLegato(std::optional<SenderId> sender, Frame now) {
  for (std::size_t n = 0; n < kParts; ++n) {
    Listener& listener = listeners_[n];
    for (const auto& [number, by] :
         {std::pair(cc::kSoftPedal, listener.softBy), std::pair(cc::kLegato, listener.legatoBy)}) {
      if (by == sender.value_or(by)) undoController(parts_.part(n, now), listener, number);
    }
  }
}

void MidiInput::updateVolume(Part& part, const Listener& listener) {
  const float amount = listener.volume * listener.expression;
  part.setVolume(amount * amount);
}

void MidiInput::setPan(Part& part, const Listener& listener, int value) {
  if (!isInSong(listener)) return part.setPan(midi_value::centred(value, 64));
  const auto gainAt = [](int step) {
    return static_cast<float>(std::numbers::sqrt2 * std::sin(std::numbers::pi / 2 * step / 126));
  };
  const int step = std::max(value - 1, 0);
  part.setPan(0, {gainAt(126 - step), gainAt(step)});
}

float MidiInput::portamentoSeconds(const Part& part, const Listener& listener) {
  const float own = part.parameters().value(param::voice<"glide">());
  return listener.portamentoTime.value_or(own > 0 ? own : kUsualPortamento);
}

// Until the switch has been heard from, the preset's own glide holds.
void MidiInput::updatePortamento(Part& part, const Listener& listener) {
  std::optional<float> seconds;
  if (listener.isPortamentoOn == false) {
    seconds = 0;
  } else if (listener.isPortamentoOn == true) {
    seconds = listener.portamentoTime;
    if (!seconds && part.parameters().value(param::voice<"glide">()) == 0)
      seconds = kUsualPortamento;
  }
  part.keyboard().setPortamento(seconds);
}

// A claimed controller can no longer take back what it has set, so that is done for it.
void MidiInput::claim(std::size_t index, const ClaimControllers& claim, Frame now) {
  Listener& listener = listeners_[index];
  const std::bitset<128> added = claim.numbers & ~std::exchange(listener.claimed, claim.numbers);
  for (std::size_t number = 0; number < added.size(); ++number) {
    if (added[number]) undoController(parts_.part(index, now), listener, number);
  }
}

void MidiInput::undoController(Part& part, Listener& listener, std::size_t number) {
  switch (number) {
    case cc::kVolume:
    case cc::kExpression:
      (number == cc::kVolume ? listener.volume : listener.expression) = 1;
      return updateVolume(part, listener);
    case cc::kPan:
      return part.setPan(0);
    case cc::kTimbre:
      return part.express(Expression::Timbre, 0, kAnonymousSender);
    case cc::kPortamentoTime:
      listener.portamentoTime.reset();
      return updatePortamento(part, listener);
    case cc::kPortamento:
      listener.isPortamentoOn.reset();
      return updatePortamento(part, listener);
    case cc::kSoftPedal:
      listener.isSoft = false;
      return;
    case cc::kLegato:
      return part.keyboard().setLegato(false);
    case cc::kPortamentoControl:
      return listener.glideKey.reset();
    default:
      return;
  }
}

}  // namespace descant
