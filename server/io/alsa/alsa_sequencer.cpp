#include "io/alsa/alsa_sequencer.h"

#include <algorithm>
#include <cmath>

#include "control/files/letter_case.h"
#include "io/service/log.h"
#include "protocol/bad_input.h"

namespace descant {
namespace {

constexpr std::size_t kLargestPool = 2000;  // events; the kernel's limit
constexpr unsigned kUmpEndpoint = 1U << 9;  // a port's capability; Debian 12's headers lack it

int checkAlsa(int result) {
  if (result < 0) throw BadInput("{}", snd_strerror(result));
  return result;
}

void ignoreAlsaError(const char*, int, const char*, int, const char*, ...) {}

snd_seq_t* openSequencer() {
  snd_lib_error_set_handler(ignoreAlsaError);
  snd_seq_t* handle = nullptr;
  checkAlsa(snd_seq_open(&handle, "default", SND_SEQ_OPEN_DUPLEX, SND_SEQ_NONBLOCK));
  return handle;
}

bool matchesAny(const std::string& name, const std::vector<std::string>& parts) {
  return std::any_of(parts.begin(), parts.end(), [&](const std::string& part) {
    return foldCase(name).find(foldCase(part)) != std::string::npos;
  });
}

}  // namespace

MidiCoder newMidiCoder() {
  constexpr std::size_t kLongestMessage = 4;  // bytes
  snd_midi_event_t* coder = nullptr;
  if (snd_midi_event_new(kLongestMessage, &coder) < 0) throw std::bad_alloc();
  snd_midi_event_no_status(coder, 1);
  return {coder, snd_midi_event_free};
}

AlsaSequencer::AlsaSequencer(const std::string& name) : handle_(openSequencer(), snd_seq_close) {
  checkAlsa(snd_seq_set_client_name(handle(), name.c_str()));
  checkAlsa(snd_seq_set_client_pool_input(handle(), kLargestPool));
  queue_ = checkAlsa(snd_seq_alloc_named_queue(handle(), name.c_str()));
  checkAlsa(snd_seq_start_queue(handle(), queue_, nullptr));
  checkAlsa(snd_seq_drain_output(handle()));

  snd_seq_port_info_t* port = nullptr;
  snd_seq_port_info_alloca(&port);
  snd_seq_port_info_set_name(port, "midi_in");
  snd_seq_port_info_set_capability(port, SND_SEQ_PORT_CAP_WRITE | SND_SEQ_PORT_CAP_SUBS_WRITE);
  snd_seq_port_info_set_type(port, SND_SEQ_PORT_TYPE_MIDI_GENERIC | SND_SEQ_PORT_TYPE_SOFTWARE |
                                       SND_SEQ_PORT_TYPE_SYNTHESIZER |
                                       SND_SEQ_PORT_TYPE_APPLICATION);
  snd_seq_port_info_set_midi_channels(port, 16);
  snd_seq_port_info_set_timestamping(port, 1);
  snd_seq_port_info_set_timestamp_real(port, 1);
  snd_seq_port_info_set_timestamp_queue(port, queue_);
  checkAlsa(snd_seq_create_port(handle(), port));
  port_ = snd_seq_port_info_get_port(port);
  outputPort_ = checkAlsa(snd_seq_create_simple_port(
      handle(), "midi_out", SND_SEQ_PORT_CAP_READ | SND_SEQ_PORT_CAP_SUBS_READ,
      SND_SEQ_PORT_TYPE_MIDI_GENERIC | SND_SEQ_PORT_TYPE_SOFTWARE | SND_SEQ_PORT_TYPE_APPLICATION));
  checkAlsa(snd_seq_set_client_pool_output(handle(), kLargestPool));
  checkAlsa(
      snd_seq_connect_from(handle(), port_, SND_SEQ_CLIENT_SYSTEM, SND_SEQ_PORT_SYSTEM_ANNOUNCE));
}

int AlsaSequencer::descriptor() const {
  pollfd entry{};
  snd_seq_poll_descriptors(handle(), &entry, 1, POLLIN);
  return entry.fd;
}

bool AlsaSequencer::isOurs(snd_seq_addr_t address) const {
  return address.client == snd_seq_client_id(handle());
}

double AlsaSequencer::now() const {
  snd_seq_queue_status_t* status = nullptr;
  snd_seq_queue_status_alloca(&status);
  snd_seq_get_queue_status(handle(), queue_, status);
  const snd_seq_real_time_t* time = snd_seq_queue_status_get_real_time(status);
  return time->tv_sec + time->tv_nsec * 1e-9;
}

std::vector<int> AlsaSequencer::clients() const {
  snd_seq_client_info_t* client = nullptr;
  snd_seq_client_info_alloca(&client);
  snd_seq_client_info_set_client(client, -1);
  std::vector<int> numbers;
  while (snd_seq_query_next_client(handle(), client) >= 0) {
    numbers.push_back(snd_seq_client_info_get_client(client));
  }
  return numbers;
}

std::vector<AlsaSequencer::Port> AlsaSequencer::portsOf(int clientNumber,
                                                        Direction direction) const {
  snd_seq_client_info_t* client = nullptr;
  snd_seq_port_info_t* port = nullptr;
  snd_seq_client_info_alloca(&client);
  snd_seq_port_info_alloca(&port);
  std::vector<Port> ports;
  if (clientNumber == SND_SEQ_CLIENT_SYSTEM || clientNumber == snd_seq_client_id(handle()) ||
      snd_seq_get_any_client_info(handle(), clientNumber, client) < 0) {
    return ports;
  }
  snd_seq_port_info_set_client(port, clientNumber);
  snd_seq_port_info_set_port(port, -1);
  while (snd_seq_query_next_port(handle(), port) >= 0) {
    const unsigned needed = direction == Direction::Sender
                                ? SND_SEQ_PORT_CAP_READ | SND_SEQ_PORT_CAP_SUBS_READ
                                : SND_SEQ_PORT_CAP_WRITE | SND_SEQ_PORT_CAP_SUBS_WRITE;
    const unsigned abilities = snd_seq_port_info_get_capability(port);
    if ((abilities & (needed | SND_SEQ_PORT_CAP_NO_EXPORT)) != needed) continue;
    ports.push_back({
        .address = *snd_seq_port_info_get_addr(port),
        .name = fmt::format("{}:{}", snd_seq_client_info_get_name(client),
                            snd_seq_port_info_get_name(port)),
        .isHardware = snd_seq_client_info_get_card(client) >= 0 ||
                      (snd_seq_port_info_get_type(port) & SND_SEQ_PORT_TYPE_HARDWARE) != 0,
        .isEndpoint = (abilities & kUmpEndpoint) != 0,
    });
  }
  return ports;
}

std::string AlsaSequencer::Port::key() const {
  return fmt::format("{} ({}:{})", name, address.client, address.port);
}

bool AlsaSequencer::Port::isWanted(const MidiConfig& config) const {
  return ((isHardware && config.connectsHardware) || matchesAny(name, config.connect)) &&
         !matchesAny(name, config.ignore);
}

bool AlsaSequencer::Port::isWantedAsReceiver(const MidiConfig& config) const {
  if (isEndpoint) return false;
  if (!config.sendTo.empty()) return matchesAny(name, config.sendTo);
  return isHardware && config.connectsHardware && !matchesAny(name, config.ignore);
}

bool AlsaSequencer::isConnected(const Port& port) const {
  snd_seq_port_subscribe_t* link = nullptr;
  snd_seq_port_subscribe_alloca(&link);
  const snd_seq_addr_t own{static_cast<unsigned char>(snd_seq_client_id(handle())),
                           static_cast<unsigned char>(port_)};
  snd_seq_port_subscribe_set_sender(link, &port.address);
  snd_seq_port_subscribe_set_dest(link, &own);
  return snd_seq_get_port_subscription(handle(), link) >= 0;
}

void AlsaSequencer::listen(const Port& port, bool isWanted) {
  const std::string key = port.key();
  if (isWanted) {
    const int result =
        snd_seq_connect_from(handle(), port_, port.address.client, port.address.port);
    if (result >= 0) {
      logInfo("listening to MIDI from {}", key);
    } else if (!chosen_.contains(key)) {
      logWarning("cannot listen to MIDI from {}: {}", key, snd_strerror(result));
    }
    chosen_.insert(key);
  } else if (chosen_.erase(key) > 0) {
    snd_seq_disconnect_from(handle(), port_, port.address.client, port.address.port);
  }
}

// The groups are preferred, since the config can tell them apart. The endpoint is used if the user
// has connected it, or if the config wants it and has no word on any group.
void AlsaSequencer::chooseEndpointOrGroups(const std::vector<Port>& ports,
                                           const MidiConfig& config) {
  const Port& endpoint = *std::ranges::find_if(ports, &Port::isEndpoint);
  const bool isConnectedByUser = !chosen_.contains(endpoint.key()) && isConnected(endpoint);
  if (!isConnectedByUser) {
    const bool choosesGroups = std::ranges::any_of(ports, [&](const Port& port) {
      return !port.isEndpoint && (port.isWanted(config) || matchesAny(port.name, config.ignore));
    });
    listen(endpoint, endpoint.isWanted(config) && !choosesGroups);
  }
  for (const Port& port : ports) {
    if (!port.isEndpoint) listen(port, port.isWanted(config) && !isConnectedByUser);
  }
}

void AlsaSequencer::chooseAmong(int client, std::optional<int> only, const MidiConfig& config) {
  const std::vector<Port> ports = portsOf(client);
  if (std::ranges::any_of(ports, &Port::isEndpoint)) return chooseEndpointOrGroups(ports, config);
  for (const Port& port : ports) {
    if (!only || port.address.port == *only) listen(port, port.isWanted(config));
  }
}

void AlsaSequencer::choose(snd_seq_addr_t address, const MidiConfig& config) {
  chooseAmong(address.client, address.port, config);
}

void AlsaSequencer::chooseAll(const MidiConfig& config) {
  for (const int client : clients()) chooseAmong(client, std::nullopt, config);
}

void AlsaSequencer::chooseReceivers(const MidiConfig* config) {
  auto unwanted = std::exchange(receivers_, {});
  for (const int client : config != nullptr ? clients() : std::vector<int>()) {
    for (const Port& port : portsOf(client, Direction::Receiver)) {
      if (!port.isWantedAsReceiver(*config)) continue;
      const bool isKnown = unwanted.erase(port.key()) > 0;
      const int result = snd_seq_connect_to(handle(), outputPort_, client, port.address.port);
      if (result >= 0) {
        logInfo("sending MIDI to {}", port.key());

      } else if (!isKnown) {
        logWarning("cannot send MIDI to {}: {}", port.key(), snd_strerror(result));
      }
      receivers_[port.key()] = port.address;
    }
  }
  for (const auto& [key, address] : unwanted) {
    snd_seq_disconnect_to(handle(), outputPort_, address.client, address.port);
  }
}

void AlsaSequencer::send(snd_seq_event_t event, double delay) {
  const snd_seq_real_time_t time{static_cast<unsigned>(delay),
                                 static_cast<unsigned>(std::fmod(delay, 1) * 1e9)};
  snd_seq_ev_set_source(&event, outputPort_);
  snd_seq_ev_set_subs(&event);
  snd_seq_ev_schedule_real(&event, queue_, 1, &time);
  snd_seq_event_output_direct(handle(), &event);
}

std::vector<AlsaSequencer::Source> AlsaSequencer::sources() const {
  std::vector<Source> all;
  for (const int client : clients()) {
    for (const Port& port : portsOf(client)) {
      if (isConnected(port)) all.push_back({port.name, port.address, port.isEndpoint});
    }
  }
  return all;
}

void AlsaSequencer::followConnection(snd_seq_addr_t sender, const MidiConfig& config) {
  const std::vector<Port> ports = portsOf(sender.client);
  for (const Port& port : ports) {
    if (port.isEndpoint && port.address.port == sender.port && !chosen_.contains(port.key())) {
      chooseEndpointOrGroups(ports, config);
    }
  }
}

bool AlsaSequencer::hasEndpoint(int client) const {
  return std::ranges::any_of(portsOf(client), &Port::isEndpoint);
}

}  // namespace descant
