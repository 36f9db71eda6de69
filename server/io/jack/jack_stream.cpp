#include "io/jack/jack_stream.h"

#include <jack/jack.h>
#include <jack/midiport.h>

#include "control/clocks/frame_clock.h"
#include "io/jack/audio_tap.h"
#include "protocol/midi/midi_parser.h"
#include "protocol/midi/sysex.h"

namespace descant {

JackStream::JackStream(jack_client_t* client, const EngineSettings& settings, bool choosesThreads,
                       FrameClock& clock, AudioTap& tap)
    : engine_(settings),
      threads_(client, engine_.threads(), choosesThreads),
      clock_(clock),
      tap_(tap),
      guard_(settings.rate) {
  clock_.restart(settings.rate);
}

// The clocks are read through the vDSO, which is no system call.
void JackStream::process(jack_client_t* client, const JackPorts& ports, jack_nframes_t frames) {
  ++meters_.cyclesBegun;
  const double start = steadySeconds();
  keepTime(client, frames);
  takeMidi(jack_port_get_buffer(ports.midi, frames), frames);

  std::array<float*, 2 * kMaxOutputs> channels{};
  for (std::size_t n = 0; n < ports.outputs.size(); ++n) {
    channels[n] = static_cast<float*>(jack_port_get_buffer(ports.outputs[n], frames));
  }
  const Frame first = engine_.position();
  engine_.render(std::span(channels).first(ports.outputs.size()), frames);
  giveMidi(jack_port_get_buffer(ports.midiOut, frames), first, frames);
  tap_.write(channels[0], channels[1], frames);

  const double busy = steadySeconds() - start;
  meters_.threads.store(threads_.addCycle(frames / engine_.settings().rate, busy),
                        std::memory_order_relaxed);
  const std::size_t excess = guard_.addCycle(frames, busy, engine_.status().voices);
  if (excess > 0 && !meters_.isFreewheeling) engine_.shed(excess);
  meters_.load.store(guard_.load(), std::memory_order_relaxed);
  meters_.period.store(frames, std::memory_order_relaxed);
  ++meters_.cyclesDone;
}

void JackStream::keepTime(jack_client_t* client, jack_nframes_t frames) {
  // In this order, a delay between any two lines makes the cycle seem late and never early.
  const jack_nframes_t serverFrame = jack_last_frame_time(client);
  const auto elapsed = static_cast<std::int32_t>(jack_frames_since_cycle_start(client));
  const double cycleStart = steadySeconds() - elapsed / engine_.settings().rate;

  const auto missed =
      static_cast<std::int32_t>(serverFrame - nextServerFrame_.value_or(serverFrame));
  nextServerFrame_ = serverFrame + frames;
  const Frame lost = clock_.beginCycle(engine_.position(), cycleStart, missed);
  if (lost > 0) engine_.skip(lost);
}

void JackStream::giveMidi(void* buffer, Frame start, jack_nframes_t frames) {
  jack_midi_clear_buffer(buffer);
  for (const auto& [frame, message] : engine_.midiOutput()) {
    const std::array bytes{message.status, message.data1, message.data2};
    jack_midi_event_write(buffer, std::clamp<Frame>(frame - start, 0, frames - 1), bytes.data(),
                          1 + midiDataBytes(message.status));
  }
}

void JackStream::takeMidi(void* buffer, jack_nframes_t frames) {
  const std::uint32_t count = jack_midi_get_event_count(buffer);
  if (count > 0) meters_.hasHeardMidi = true;
  meters_.midiEvents.fetch_add(count, std::memory_order_relaxed);
  if (jack_midi_get_lost_event_count(buffer) > 0) meters_.hasLostMidi = true;
  for (std::uint32_t i = 0; i < count; ++i) {
    jack_midi_event_t event;
    if (jack_midi_event_get(&event, buffer, i) != 0 || event.size == 0) continue;
    const std::uint8_t first = event.buffer[0];
    if (first == kSysexStart || first == kSysexEnd || first < 0x80) {
      engine_.receiveSysex(event.time, {event.buffer, event.size}, frames);
      continue;
    }
    if (event.size > 3) continue;
    MidiParser parser;  // JACK's events are whole messages, without running status
    for (const std::uint8_t byte : std::span(event.buffer, event.size)) {
      if (const auto message = parser.feed(byte)) engine_.receiveMidi(event.time, *message, frames);
    }
  }
}

}  // namespace descant
