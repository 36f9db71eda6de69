#include "io/alsa/alsa_output.h"

#include <algorithm>

#include "protocol/midi/midi_parser.h"

namespace descant {
namespace {

constexpr double kLeastOutputDelay = 0.004;  // seconds: this thread hears of a message that late
constexpr double kLastMessageSeconds = 0.5;  // for a Stop to get out

}  // namespace

AlsaOutput::AlsaOutput(EventLoop& loop, AlsaSequencer& sequencer, Controller& controller,
                       EngineLink& link, const Playback& playback)
    : sequencer_(sequencer),
      controller_(controller),
      link_(link),
      playback_(playback),
      disconnector_(loop, [this] { connect(); }) {
  controller_.addListener(this);
  controller_.setMidiOutput(std::bind_front(&AlsaOutput::send, this));
}

AlsaOutput::~AlsaOutput() {
  controller_.setMidiOutput(nullptr);
  controller_.removeListener(this);
}

void AlsaOutput::reconfigure(const MidiConfig& config) {
  config_ = config;
  connect();
}

void AlsaOutput::connect() {
  const Model& model = controller_.model();
  const bool sends = model.number(0, param::server<"midi_out/clock">()) != 0 ||
                     model.number(0, param::server<"midi_out/controllers">()) != 0;
  sequencer_.chooseReceivers(sends ? &config_ : nullptr);
}

void AlsaOutput::parameterChanged(std::size_t, const Parameter& parameter, const Client*) {
  if (!parameter.address.starts_with("midi_out/")) return;
  if (controller_.model().number(0, parameter.id) == 0) {
    disconnector_.fireWithin(kLastMessageSeconds);
  } else {
    connect();
  }
}

void AlsaOutput::send(Frame frame, const MidiMessage& message) {
  const std::array bytes{message.status, message.data1, message.data2};
  snd_seq_event_t event{};
  snd_midi_event_encode(encoder_.get(), bytes.data(), 1 + midiDataBytes(message.status), &event);
  // The queue sorts by time, so messages of one frame are kept apart.
  constexpr double kApart = 1e-4;
  const double now = steadySeconds();
  const double time = link_.timeOf(frame) + std::max(playback_.latency, kLeastOutputDelay);
  lastTime_ = std::max({time, now, lastTime_ + kApart});
  sequencer_.send(event, lastTime_ - now);
}

}  // namespace descant
