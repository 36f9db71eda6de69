#include "io/jack/jack_client.h"

#include <jack/jack.h>
#include <jack/midiport.h>

#include <algorithm>

#include "protocol/bad_input.h"

namespace descant {
namespace {

JackClient& jackClientAt(void* address) { return *static_cast<JackClient*>(address); }

jack_client_t* openJackClient(const std::string& name, const std::string& server) {
  // libjack prints five lines for each try, and may print from the audio thread.
  jack_set_error_function([](const char*) {});
  jack_set_info_function([](const char*) {});

  jack_status_t status{};
  const int options = JackNoStartServer | (server.empty() ? 0 : JackServerName);
  jack_client_t* client =
      jack_client_open(name.c_str(), static_cast<jack_options_t>(options), &status, server.c_str());
  if (client != nullptr) return client;
  if ((status & JackVersionError) != 0) throw BadInput("the server's version is not the library's");
  if ((status & JackServerFailed) != 0) throw BadInput("no server is running for this user");
  throw BadInput("the server refused us (status {:#x})", static_cast<int>(status));
}

}  // namespace

JackClient::JackClient(const std::string& name, const std::string& server, std::size_t pairs)
    : handle_(openJackClient(name, server), jack_client_close) {
  const auto addPort = [&](const char* port, const char* type, unsigned long direction) {
    jack_port_t* made = jack_port_register(handle(), port, type, direction | JackPortIsTerminal, 0);
    if (made == nullptr) throw BadInput("the server has no room for the port {}", port);
    return made;
  };
  for (std::size_t n = 1; n <= 2 * pairs; ++n) {
    ports_.outputs.push_back(
        addPort(fmt::format("out_{}", n).c_str(), JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput));
  }
  ports_.midi = addPort("midi_in", JACK_DEFAULT_MIDI_TYPE, JackPortIsInput);
  ports_.midiOut = addPort("midi_out", JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput);
}

double JackClient::rate() const { return jack_get_sample_rate(handle()); }

void JackClient::activate() {
  setCallbacks();
  if (jack_activate(handle()) != 0) throw BadInput("the server would not activate us");
}

void JackClient::setCallbacks() {
  const auto process = [](jack_nframes_t frames, void* address) {
    jackClientAt(address).process(frames);
    return 0;
  };
  const auto shutdown = [](void* self) { jackClientAt(self).fail("the server has gone"); };
  const auto newRate = [](jack_nframes_t, void* self) {
    jackClientAt(self).news_.raise();
    return 0;
  };
  const auto newPeriod = [](jack_nframes_t, void* self) {
    jackClientAt(self).noteGraphChange();  // the ports have new latencies
    return 0;
  };
  const auto xrun = [](void* self) {
    jackClientAt(self).slot_.visit([](JackStream& stream) { ++stream.meters().xruns; });
    return 0;
  };
  const auto freewheel = [](int isStarting, void* self) {
    jackClientAt(self).slot_.visit(
        [=](JackStream& stream) { stream.meters().isFreewheeling = isStarting != 0; });
  };
  const auto registration = [](jack_port_id_t, int, void* self) {
    jackClientAt(self).noteGraphChange();
  };
  const auto connection = [](jack_port_id_t source, jack_port_id_t sink, int isMade, void* self) {
    jackClientAt(self).onConnection(source, sink, isMade != 0);
  };
  jack_set_process_callback(handle(), process, this);
  jack_on_shutdown(handle(), shutdown, this);
  jack_set_sample_rate_callback(handle(), newRate, this);
  jack_set_buffer_size_callback(handle(), newPeriod, this);
  jack_set_xrun_callback(handle(), xrun, this);
  jack_set_freewheel_callback(handle(), freewheel, this);
  jack_set_port_registration_callback(handle(), registration, this);
  jack_set_port_connect_callback(handle(), connection, this);
}

void JackClient::process(jack_nframes_t frames) {
  hasRun_ = true;
  if (slot_.visit([&](JackStream& stream) { stream.process(handle(), ports_, frames); })) return;
  for (jack_port_t* port : ports_.outputs) {
    std::fill_n(static_cast<float*>(jack_port_get_buffer(port, frames)), frames, 0.0F);
  }
  jack_midi_clear_buffer(jack_port_get_buffer(ports_.midiOut, frames));
}

void JackClient::onConnection(jack_port_id_t source, jack_port_id_t sink, bool isMade) {
  for (const jack_port_id_t id : {source, sink}) {
    if (!isMade && jack_port_by_id(handle(), id) == ports_.midi) {
      slot_.visit([](JackStream& stream) { stream.meters().hasLostMidi = true; });
    }
  }
  noteGraphChange();
}

void JackClient::fail(const char* cause) {
  failure_ = cause;
  news_.raise();
}

void JackClient::noteGraphChange() {
  hasGraphChanged_ = true;
  news_.raise();
}

bool JackClient::meterConnections(StreamMeters& meters) const {
  const auto isConnected = [](const jack_port_t* port) { return jack_port_connected(port) > 0; };
  meters.connectedOutputs = std::ranges::count_if(ports_.outputs, isConnected);
  const bool hasMidiSender = isConnected(ports_.midi);
  meters.midiReceivers = jack_port_connected(ports_.midiOut);
  return meters.hasMidiSender.exchange(hasMidiSender) != hasMidiSender;
}

}  // namespace descant
