// Notes, expression and controllers. Registered parameters and MPE zones are in midi_rpn.cpp.
#include "engine/midi/midi_input.h"

#include <algorithm>

#include "engine/commands/mailbox.h"
#include "protocol/midi/midi_controllers.h"

namespace descant {
namespace {

constexpr float kLongestPortamento = 4;  // seconds
constexpr float kUsualPortamento = 0.1F;

float unit(std::uint8_t value) { return static_cast<float>(value) / 127; }

// -1..1, with the centre exactly 0 and both ends in reach.
float centredUnit(int value, int centre) {
  return static_cast<float>(value - centre) /
         static_cast<float>(value < centre ? centre : centre - 1);
}

float bendOf(const MidiMessage& message) {
  return centredUnit(message.data2 << 7 | message.data1, 8192);
}

}  // namespace

MidiInput::MidiInput(Parts& parts, Mailbox& mailbox) : parts_(parts), mailbox_(mailbox) {
  for (std::size_t n = 0; n < kParts; ++n) listeners_[n].channel = static_cast<int>(n);
  reset(0);
}

void MidiInput::receive(const Midi& midi, SenderId sender, Frame now) {
  const MidiMessage& message = midi.message;
  if (message.status == kMidiReset) return reset(now);
  const MidiKind kind = message.kind();
  if (kind == MidiKind::System || kind == MidiKind::Program) return;
  if (kind == MidiKind::Controller) enterData(midi, now);

  const bool isFromMember = zones_.isMember(message.channel());
  if (isFromMember) {
    // A member's expression comes before its note.
    Channel& channel = channels_[message.channel()];
    channel.expressedBy = sender;
    if (kind == MidiKind::Bend) channel.bend = bendOf(message);
    if (kind == MidiKind::ChannelPressure) channel.pressure = unit(message.data1);
    if (kind == MidiKind::Controller && message.data1 == cc::kTimbre) {
      channel.timbre = unit(message.data2);
    }
  }
  forEachListener(zones_.masterOf(message.channel()), midi, now, [&](std::size_t n, Part& part) {
    play({message, sender, n, part, listeners_[n], isFromMember});
  });
}

void MidiInput::play(const Event& event) {
  const MidiMessage& message = event.message;
  Part& part = event.part;
  const KeyFilter key{message.data1, event.sender, message.channel()};
  switch (message.kind()) {
    case MidiKind::NoteOn:
      return message.data2 > 0 ? noteOn(event) : part.keyboard().lift(key, part.now());
    case MidiKind::NoteOff:
      return part.keyboard().lift(key, part.now());
    case MidiKind::KeyPressure:
      return part.keyboard().express(key, Expression::Pressure, unit(message.data2), part.now());
    case MidiKind::ChannelPressure:
      if (event.isFromMember) return expressChannel(event, Expression::Pressure);
      return part.express(Expression::Pressure, unit(message.data1), event.sender);
    case MidiKind::Bend:
      if (event.isFromMember) return expressChannel(event, Expression::Bend);
      return part.bend(bendOf(message), event.sender);
    default:
      return message.data1 < cc::kSoundOff ? control(event) : controlMode(event);
  }
}

void MidiInput::noteOn(const Event& event) {
  const MidiMessage& message = event.message;
  const Listener& listener = event.listener;
  if (message.data1 < listener.lowestKey || message.data1 > listener.highestKey) return;
  if (message.data2 < listener.lowestVelocity || message.data2 > listener.highestVelocity) return;
  const NoteStart start{
      .note = {static_cast<float>(message.data1), static_cast<float>(message.data2)},
      .sender = event.sender,
      .channel = static_cast<std::uint8_t>(message.channel()),
      .transposition = listener.transposition};
  parts_.play(event.index, start, event.part.now());
  if (!event.isFromMember) return;
  for (const auto kind : {Expression::Bend, Expression::Pressure, Expression::Timbre}) {
    expressChannel(event, kind);
  }
}

void MidiInput::expressChannel(const Event& event, Expression kind) {
  const Channel& channel = channels_[event.message.channel()];
  const float range = channels_[zones_.masterOf(event.message.channel())].memberBendRange;
  const float value = kind == Expression::Bend       ? channel.bend * range
                      : kind == Expression::Pressure ? channel.pressure
                                                     : channel.timbre;
  event.part.keyboard().express({.channel = event.message.channel()}, kind, value,
                                event.part.now());
}

void MidiInput::control(const Event& event) {
  const std::uint8_t number = event.message.data1, raw = event.message.data2;
  Part& part = event.part;
  Listener& listener = event.listener;
  if (event.isFromMember && number == cc::kTimbre) return expressChannel(event, Expression::Timbre);
  const float value = unit(raw);
  part.setController(number, value);
  if (cc::isPedal(number)) {
    const Pedal pedal = number == cc::kSustain ? Pedal::Sustain : Pedal::Sostenuto;
    return part.keyboard().setPedal(pedal, raw >= 64, event.sender);
  }
  if (listener.claimed[number]) return;
  switch (number) {
    case cc::kVolume:
    case cc::kExpression:
      (number == cc::kVolume ? listener.volume : listener.expression) = value;
      return updateVolume(part, listener);
    case cc::kPan:
      return part.setPan(centredUnit(raw, 64));
    case cc::kTimbre:
      return part.express(Expression::Timbre, value, event.sender);
    case cc::kPortamentoTime:
      listener.portamentoTime = kLongestPortamento * value * value;
      return updatePortamento(part, listener);
    case cc::kPortamento:
      listener.isPortamentoOn = raw >= 64;
      return updatePortamento(part, listener);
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
    channel.rpn = {};
    channel.bend = channel.pressure = 0;
    if (!event.isFromMember) resetControllers(part, event.listener);
    return;
  }
  if (number < cc::kNotesOff) return;

  KeyFilter keys;
  if (event.isFromMember) keys.channel = event.message.channel();
  part.keyboard().lift(keys, part.now());
  if (number < cc::kMono || event.isFromMember) return;
  const ParamId mode = param::voice<"mode">();
  if ((number == cc::kPoly) == (part.parameters().as<VoiceMode>(mode) == VoiceMode::Poly)) return;
  const VoiceMode wanted = number == cc::kPoly ? VoiceMode::Poly : VoiceMode::Mono;
  setAndReport(event.index, part, mode, static_cast<float>(wanted));
}

// Volume, pan and tuning stay.
void MidiInput::resetControllers(Part& part, Listener& listener) {
  for (const auto number : cc::kZeroedByReset) {
    part.setController(number, 0);
  }
  part.forgetMovedControllers();
  listener.expression = 1;
  part.setController(cc::kExpression, 1);
  updateVolume(part, listener);
  part.bend(0, kAnonymousSender);
  part.express(Expression::Pressure, 0, kAnonymousSender);
  part.keyboard().setPedal(Pedal::Sustain, false, kAnonymousSender);
  part.keyboard().setPedal(Pedal::Sostenuto, false, kAnonymousSender);
  listener.isPortamentoOn.reset();
  updatePortamento(part, listener);
}

void MidiInput::updateVolume(Part& part, const Listener& listener) {
  const float amount = listener.volume * listener.expression;
  part.setVolume(amount * amount);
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

void MidiInput::setAndReport(std::size_t index, Part& part, ParamId id, float value) {
  part.set({id, value});
  mailbox_.report(
      ParameterReport{part.now() + parts_.skipped(), static_cast<std::uint8_t>(index), id, value});
}

void MidiInput::reset(Frame now) {
  channels_ = {};
  zones_ = {};
  for (std::size_t n = 0; n < kParts; ++n) {
    parts_.part(n, now).fadeOut();
    resetPart(n, now);
  }
}

void MidiInput::resetPart(std::size_t index, Frame now) {
  Part& part = parts_.part(index, now);
  Listener& listener = listeners_[index];
  listener.volume = 1;
  listener.bendRange = listener.portamentoTime = std::nullopt;
  for (std::uint8_t number = 0; number < cc::kSoundOff; ++number) part.setController(number, 0);
  part.setController(cc::kVolume, 1);
  part.setController(cc::kPan, unit(64));
  part.setPan(0);
  part.setTuning(0);
  part.express(Expression::Timbre, 0, kAnonymousSender);
  resetControllers(part, listener);
}

void MidiInput::releaseSender(SenderId sender) {
  for (Channel& channel : channels_) {
    if (channel.expressedBy == sender) channel.bend = channel.pressure = 0;
  }
}

void MidiInput::claim(std::size_t index, const ClaimControllers& claim, Frame now) {
  Listener& listener = listeners_[index];
  const std::bitset<128> added = claim.numbers & ~std::exchange(listener.claimed, claim.numbers);
  for (std::size_t number = 0; number < added.size(); ++number) {
    if (added[number]) undoController(parts_.part(index, now), listener, number);
  }
}

// A claimed controller can no longer take back what it has set, so that is done for it.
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
    default:
      return;
  }
}

void MidiInput::setParameter(std::size_t part, ParamId id, float value, Frame now) {
  Listener& listener = listeners_[part];
  const auto number = static_cast<int>(value);
  if (id == param::midi<"key_low">()) listener.lowestKey = number;
  if (id == param::midi<"key_high">()) listener.highestKey = number;
  if (id == param::midi<"velocity_low">()) listener.lowestVelocity = number;
  if (id == param::midi<"velocity_high">()) listener.highestVelocity = number;
  if (id == param::midi<"transpose">()) listener.transposition = value;
  if (id != param::midi<"channel">() || std::exchange(listener.channel, number - 1) == number - 1) {
    return;
  }
  releaseChannel(part, now);
  resetPart(part, now);  // or a volume that no query shows could keep it silent
}

// For when the part will no longer hear the channel on which its keys and pedals are lifted.
void MidiInput::releaseChannel(std::size_t index, Frame now) {
  Part& part = parts_.part(index, now);
  resetControllers(part, listeners_[index]);
  for (std::uint8_t channel = 0; channel < kMidiChannels; ++channel) {
    part.keyboard().lift({.channel = channel}, now);
  }
}

void MidiInput::afterLoad(std::size_t part, Frame now) {
  Listener& listener = listeners_[part];
  if (listener.isPortamentoOn == false) listener.isPortamentoOn.reset();
  updatePortamento(parts_.part(part, now), listener);
  if (!listener.bendRange) return;
  setAndReport(part, parts_.part(part, now), param::voice<"bend_range">(), *listener.bendRange);
}

void MidiInput::afterSet(std::size_t part, const SetParameter& change) {
  std::optional<float>& range = listeners_[part].bendRange;
  if (change.id == param::voice<"bend_range">() && range != change.value) range.reset();
}

}  // namespace descant
