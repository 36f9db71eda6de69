// Notes and expression, and which parts hear them.
#include "engine/midi/midi_input.h"

#include <utility>

#include "engine/midi/midi_values.h"

namespace descant {
namespace {

constexpr float kSoftVelocity = 2.F / 3;

float bendOf(const MidiMessage& message) {
  return midi_value::centred(message.data2 << 7 | message.data1, 8192);
}

}  // namespace

MidiInput::MidiInput(Parts& parts, Mailbox& mailbox) : parts_(parts), mailbox_(mailbox) {
  tuningPrograms_.reserve(kMaxTuningPrograms);
  for (std::size_t n = 0; n < kParts; ++n) listeners_[n].channel = static_cast<int>(n);
  resetAll(0);
}

void MidiInput::receive(const Midi& midi, SenderId sender, Frame now) {
  const MidiMessage& message = midi.message;
  if (message.status == kMidiReset) return resetAll(now);
  const MidiKind kind = message.kind();
  if (kind == MidiKind::System || kind == MidiKind::Program) return;
  if (kind == MidiKind::Controller) enterData(midi, now);
  const bool isFromMember = zones_.isMember(message.channel());
  if (isFromMember) {
    if (kind == MidiKind::Controller && cc::belongsToMaster(message.data1)) return;
    // A member's expression comes before its note.
    Channel& channel = channels_[message.channel()];
    channel.expressedBy = sender;
    if (kind == MidiKind::Bend) channel.bend = bendOf(message);
    if (kind == MidiKind::ChannelPressure) channel.pressure = midi_value::unit(message.data1);
    if (kind == MidiKind::Controller && message.data1 == cc::kTimbre) {
      channel.timbre = midi_value::unit(message.data2);
    }
  }
  forEachListener(zones_.masterOf(message.channel()), midi.skipped, now,
                  [&](std::size_t n, Part& part) {
                    play({message, sender, n, part, listeners_[n], isFromMember});
                  });
}

void MidiInput::play(const Event& event) {
  const MidiMessage& message = event.message;
  Part& part = event.part;
  const KeyFilter key{message.data1, event.sender, message.channel()};
  switch (message.kind()) {
    case MidiKind::NoteOn:
    case MidiKind::NoteOff:
      return message.isNoteOn() ? noteOn(event) : part.keyboard().lift(key, part.now());
    case MidiKind::KeyPressure:
      return part.keyboard().express(key, Expression::Pressure, midi_value::unit(message.data2),
                                     part.now());
    case MidiKind::ChannelPressure:
      if (event.isFromMember) return expressChannel(event, Expression::Pressure);
      return part.express(Expression::Pressure, midi_value::unit(message.data1), event.sender);
    case MidiKind::Bend:
      if (event.isFromMember) return expressChannel(event, Expression::Bend);
      return part.bend(bendOf(message), event.sender);
    default:
      return message.data1 < cc::kSoundOff ? control(event) : controlMode(event);
  }
}

void MidiInput::noteOn(const Event& event) {
  const MidiMessage& message = event.message;
  Listener& listener = event.listener;
  const auto glideKey = std::exchange(listener.glideKey, std::nullopt);
  if (message.data1 < listener.lowestKey || message.data1 > listener.highestKey) return;
  if (message.data2 < listener.lowestVelocity || message.data2 > listener.highestVelocity) return;

  NoteStart start{.note = {static_cast<float>(message.data1), static_cast<float>(message.data2)},
                  .sender = event.sender,
                  .channel = static_cast<std::uint8_t>(message.channel()),
                  .transposition = listener.transposition};
  if (listener.isSoft) start.note.velocity *= kSoftVelocity;
  if (!isDrums(event.index)) {
    start.transposition += masterKeyShift_ + channels_[listener.channel].keyShift;
  }
  if (glideKey) {
    start.glide = {static_cast<float>(*glideKey), portamentoSeconds(event.part, listener)};
  }
  parts_.play(event.index, start, event.part.now());
  if (!event.isFromMember) return;
  for (const auto kind : {Expression::Bend, Expression::Pressure, Expression::Timbre}) {
    expressChannel(event, kind);
  }
}

void MidiInput::expressChannel(const Event& event, Expression kind) {
  const int number = event.message.channel();
  const Channel& channel = channels_[number];
  const float value = kind == Expression::Bend
                          ? channel.bend * memberBendRange(zones_.masterOf(number))
                      : kind == Expression::Pressure ? channel.pressure
                                                     : channel.timbre;
  event.part.keyboard().express({.channel = number}, kind, value, event.part.now());
}

void MidiInput::releaseSender(SenderId sender) {
  for (Channel& channel : channels_) {
    if (channel.expressedBy == sender) channel.bend = channel.pressure = 0;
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
  listener.bendRange.forget();
  listener.mode.forget();
  resetPart(part, now);  // or a volume that no query shows could keep it silent
}

}  // namespace descant
