// Owns the JACK client, its ports and its callbacks.
// Joining and leaving wait for the server, maybe for long.
#pragma once

#include <jack/types.h>

#include <atomic>
#include <memory>
#include <string>

#include "io/jack/jack_stream_slot.h"
#include "io/loop/flag.h"

namespace descant {

class JackClient {
 public:
  // Never starts a server. Throws BadInput if there is none, or it refuses us.
  JackClient(const std::string& name, const std::string& server, std::size_t pairs);

  // It plays silence until it is given a stream.
  void activate();
  bool hasRun() const { return hasRun_; }

  // Ask only once it has run. Before that, PipeWire answers with the rate of PIPEWIRE_LATENCY,
  // which need not be the graph's. It may change at any time, and again when ports are connected.
  double rate() const;

  // Returns once the earlier stream is out of use.
  void play(std::shared_ptr<JackStream> stream) { slot_.replace(std::move(stream)); }

  jack_client_t* handle() const { return handle_.get(); }
  const JackPorts& ports() const { return ports_; }

  // Why this membership is of no more use, or null.
  const char* failure() const { return failure_; }

  // Since the last call.
  bool hasGraphChanged() { return hasGraphChanged_.exchange(false); }

  // Raised by a failure, and by a change of the graph, the period or the rate.
  Flag& news() { return news_; }

  // Brings the stream's meters up to date. Returns whether MIDI has gained or lost its senders.
  bool meterConnections(StreamMeters& meters) const;

 private:
  void setCallbacks();
  void process(jack_nframes_t frames);
  void fail(const char* cause);
  void noteGraphChange();
  void onConnection(jack_port_id_t source, jack_port_id_t sink, bool isMade);

  JackPorts ports_;
  JackStreamSlot slot_;
  std::atomic<bool> hasRun_ = false;
  std::atomic<const char*> failure_ = nullptr;
  std::atomic<bool> hasGraphChanged_ = true;
  Flag news_;
  std::unique_ptr<jack_client_t, int (*)(jack_client_t*)> handle_;  // last: it ends the callbacks
};

}  // namespace descant
