#include "io/alsa/alsa_input.h"

#include <algorithm>
#include <array>
#include <climits>

#include "io/service/log.h"
#include "protocol/midi/midi_parser.h"

namespace descant {
namespace {

constexpr int kAlsaEventsPerTurn = 512;  // so that a flood leaves time for OSC

// A keyboard that sends active sensing does so at least every 0.3 s, until its cable is pulled.
constexpr double kSensingTimeout = 0.5;
constexpr double kShortestSensingGap = 0.05;
constexpr int kSensingsToTrust = 3;

}  // namespace

AlsaInput::AlsaInput(EventLoop& loop, const Config& config, Controller& controller,
                     EngineLink& link, const Playback& playback)
    : controller_(controller),
      link_(link),
      sequencer_(config.network.name),
      output_(loop, sequencer_, controller, link, playback),
      watch_(loop, sequencer_.descriptor(), [this] { read(); }),
      sensingTimer_(loop, [this] { releaseSilentSenders(); }) {
  reconfigure(config.midi);
}

void AlsaInput::reconfigure(const MidiConfig& config) {
  config_ = config;
  sequencer_.chooseAll(config_);
  output_.reconfigure(config_);
}

std::vector<std::pair<std::string, std::uint64_t>> AlsaInput::activity() const {
  std::vector<std::pair<std::string, std::uint64_t>> all;
  for (const AlsaSequencer::Source& source : sequencer_.sources()) {
    std::uint64_t& count = all.emplace_back(source.name, 0).second;
    for (const auto& [address, sender] : senders_) {
      const bool isItsPort = address.second == source.address.port || source.isEndpoint;
      if (address.first == source.address.client && isItsPort) count += sender.messages;
    }
  }
  return all;
}

void AlsaInput::read() {
  const double sequencerNow = sequencer_.now();
  const double now = steadySeconds();
  // What the library has fetched already would not wake the loop again.
  for (int count = 0;
       count < kAlsaEventsPerTurn || snd_seq_event_input_pending(sequencer_.handle(), 0) > 0;
       ++count) {
    snd_seq_event_t* event = nullptr;
    const int result = snd_seq_event_input(sequencer_.handle(), &event);
    if (result == -ENOSPC) recoverFromOverrun();
    if (result < 0) break;
    if (event->source.client == SND_SEQ_CLIENT_SYSTEM) {
      follow(*event);
    } else if (!sequencer_.isOurs(event->source)) {
      const double stamp = event->time.time.tv_sec + event->time.time.tv_nsec * 1e-9;
      play(*event, std::min(now + stamp - sequencerNow, steadySeconds()));
    }
  }
  link_.requestPoll();
}

void AlsaInput::play(const snd_seq_event_t& event, double time) {
  const auto [entry, isNew] = senders_.try_emplace({event.source.client, event.source.port});
  Sender& sender = entry->second;
  if (isNew) sender.id = controller_.openSender();
  sender.lastHeard = time;

  if (event.type == SND_SEQ_EVENT_SENSING) {
    const double gap = time - std::exchange(sender.lastSensing, time);
    if (gap > kShortestSensingGap && gap < kSensingTimeout) {
      sender.steadySensings = std::min(sender.steadySensings + 1, kSensingsToTrust);
    }
    sensingTimer_.fireWithin(kSensingTimeout);
    return;
  }
  if (event.type != SND_SEQ_EVENT_CLOCK) ++sender.messages;
  if (snd_seq_ev_is_variable(&event)) {
    if (event.type != SND_SEQ_EVENT_SYSEX || event.data.ext.len == 0) return;
    const std::span piece(static_cast<const std::uint8_t*>(event.data.ext.ptr), event.data.ext.len);
    return controller_.receiveSysex(piece, link_.frameForArrival(time), sender.id);
  }

  std::array<std::uint8_t, 12> bytes{};  // an RPN event is four controllers
  const long count = snd_midi_event_decode(decoder_.get(), bytes.data(), bytes.size(), &event);
  MidiParser parser;
  for (long i = 0; i < count; ++i) {
    if (const auto message = parser.feed(bytes[i])) {
      controller_.receiveMidi(*message, link_.frameForArrival(time), sender.id);
    }
  }
}

void AlsaInput::follow(const snd_seq_event_t& announcement) {
  switch (announcement.type) {
    case SND_SEQ_EVENT_PORT_START:
      output_.connect();
      return sequencer_.choose(announcement.data.addr, config_);
    case SND_SEQ_EVENT_PORT_EXIT:
      return forget(announcement.data.addr);
    case SND_SEQ_EVENT_CLIENT_EXIT:  // a client can send without having made a port
      return forgetClient(announcement.data.addr.client);
    case SND_SEQ_EVENT_PORT_SUBSCRIBED:
    case SND_SEQ_EVENT_PORT_UNSUBSCRIBED: {
      const auto [sender, receiver] = announcement.data.connect;
      if (sequencer_.isOurs(sender) && announcement.type == SND_SEQ_EVENT_PORT_SUBSCRIBED) {
        controller_.announceMidiOutput();
      }
      if (!sequencer_.isOurs(receiver)) return;
      if (announcement.type == SND_SEQ_EVENT_PORT_UNSUBSCRIBED) {
        // What came through an endpoint port names a group's port as its source.
        sequencer_.hasEndpoint(sender.client) ? forgetClient(sender.client) : forget(sender);
      }
      return sequencer_.followConnection(sender, config_);
    }
    default:
      return;
  }
}

void AlsaInput::forget(snd_seq_addr_t address) {
  if (const auto sender = senders_.extract({address.client, address.port})) {
    controller_.closeSender(sender.mapped().id);
  }
}

void AlsaInput::forgetClient(unsigned char client) {
  for (int port = 0; port <= UCHAR_MAX; ++port) forget({client, static_cast<unsigned char>(port)});
}

// Any note-off, and any announcement, may be among what the kernel threw away.
void AlsaInput::recoverFromOverrun() {
  logWarning("MIDI came faster than it could be read; releasing all its notes and pedals");
  for (const auto& [address, sender] : std::exchange(senders_, {})) {
    controller_.closeSender(sender.id);
  }
  sequencer_.chooseAll(config_);
}

void AlsaInput::releaseSilentSenders() {
  read();  // the silence may have been this thread's
  for (auto& [address, sender] : senders_) {
    if (sender.steadySensings < kSensingsToTrust) continue;
    const double left = sender.lastHeard + kSensingTimeout - steadySeconds();
    if (left > 0) {
      sensingTimer_.fireWithin(left);
    } else {
      sender.steadySensings = 0;
      controller_.releaseSender(sender.id);
    }
  }
}

}  // namespace descant
