#include "control/midi/knob_feedback.h"

#include <algorithm>

#include "engine/engine_handle.h"
#include "protocol/midi/midi_controllers.h"

namespace descant {
namespace {

constexpr double kLongestEcho = 0.5;  // seconds
constexpr std::size_t kMostRecent = 4096;

}  // namespace

bool KnobFeedback::isOn() const {
  return services_.feed.engine() != nullptr &&
         services_.changes.present().number(0, param::server<"midi_out/controllers">()) != 0;
}

bool KnobFeedback::hear(const MidiMessage& message) {
  if (!isOn()) return true;
  const auto longest = static_cast<Frame>(kLongestEcho * services_.feed.engine()->settings().rate);
  while (!recent_.empty() && services_.feed.now() - recent_.front().frame > longest) {
    recent_.pop_front();
  }
  const auto echo = std::ranges::find(recent_, message, &Sent::message);
  if (echo != recent_.end()) {
    recent_.erase(echo);
    return false;
  }
  positions_[message.channel()].heard[message.data1] = message.data2;
  return true;
}

void KnobFeedback::parameterChanged(std::size_t part, const Parameter& parameter, const Client*) {
  const ParamId id = parameter.id;
  if (id == param::server<"midi_out/controllers">()) return midiOutputConnected();
  if (id == param::midi<"channel">()) return showPart(part);
  if (id < kPartParams) return showPart(part, id);
  for (std::size_t each = 0; each < kParts; ++each) showPart(each, id);
}

void KnobFeedback::midiOutputConnected() {
  positions_ = {};
  std::erase_if(recent_, [&](const Sent& sent) { return sent.frame > services_.feed.now(); });
  for (std::size_t part = 0; part < kParts; ++part) showPart(part);
}

// A knob that sets several parameters shows the first, unless another has changed alone.
void KnobFeedback::showPart(std::size_t part, std::optional<ParamId> only) {
  const Model& model = services_.changes.present();
  if (!isOn() || model.channelOf(part) < 0) return;
  std::optional<std::uint8_t> last;
  for (const auto& [mapping, mode] : model.parts[part].controllers) {
    if (only && mapping.second != *only) continue;
    if (std::exchange(last, mapping.first) == mapping.first) continue;
    show(model.channelOf(part), mapping, mode, model.number(part, mapping.second));
  }
}

// A fader that has just set the value is left alone, or its motor would fight the hand.
void KnobFeedback::show(int channel, const Mapping& mapping, KnobMode mode, float value) {
  const int controller = mapping.first;
  const ParamId id = mapping.second;
  Positions& known = positions_[channel];
  const int last = lastPositionOf(mode);
  const bool isFine = mode == KnobMode::Fine;
  const int partner = isFine ? controller + cc::kFineOffset : controller;

  if (!isRelative(mode) && (known.heard[controller] || known.heard[partner])) {
    const int coarse = known.heard[controller].value_or(known.sent[controller].value_or(0));
    const int fine = known.heard[partner].value_or(0);
    const auto gives = [&](int position) {
      return valueAtPosition(parameters()[id], position, last) == value;
    };
    if (isFine ? gives(coarse << 7) || gives(coarse << 7 | fine) : gives(coarse)) return;
    known.sent[controller].reset();
  }
  known.heard[controller].reset();
  known.heard[partner].reset();

  const int position = positionOfValue(parameters()[id], value, last);
  const int coarse = isFine ? position >> 7 : position, fine = position & 127;
  if (known.sent[controller] == coarse && known.sent[partner] == fine) return;
  send(channel, controller, coarse);
  if (isFine) send(channel, partner, fine);
}

void KnobFeedback::send(int channel, int controller, int value) {
  const MidiMessage message = controllerMessage(channel, controller, value);
  positions_[channel].sent[controller] = value;
  if (recent_.size() == kMostRecent) recent_.pop_front();
  recent_.push_back({message, services_.feed.now()});
  services_.feed.send({}, SendMidi{message});
}

}  // namespace descant
