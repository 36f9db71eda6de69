#include "io/net/announcer.h"

#include <avahi-client/client.h>
#include <avahi-client/publish.h>
#include <avahi-common/alternative.h>
#include <avahi-common/error.h>
#include <avahi-common/malloc.h>
#include <avahi-common/simple-watch.h>

#include <memory>

#include "io/service/log.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr std::chrono::seconds kAvahiRetry{3};

// One connection to the Avahi daemon.
class AvahiSession {
 public:
  explicit AvahiSession(Announcer::Service& service) : service_(service) {}

  // Returns Avahi's error when the connection ends, or AVAHI_OK when asked to stop.
  int run(const Flag& stop) {
    const std::unique_ptr<AvahiSimplePoll, decltype(&avahi_simple_poll_free)> poll(
        avahi_simple_poll_new(), avahi_simple_poll_free);
    if (!poll) return AVAHI_ERR_NO_MEMORY;
    const std::unique_ptr<AvahiClient, decltype(&avahi_client_free)> client(
        avahi_client_new(avahi_simple_poll_get(poll.get()), AvahiClientFlags{}, onClientState, this,
                         &error_),
        avahi_client_free);
    // Avahi's own wake-up call is not safe from another thread, so its poll watches the flag.
    const AvahiPoll* const api = avahi_simple_poll_get(poll.get());
    const auto wake = [](AvahiWatch*, int, AvahiWatchEvent, void*) {};
    if (!api->watch_new(api, stop.descriptor(), AVAHI_WATCH_IN, wake, nullptr))
      return AVAHI_ERR_NO_MEMORY;
    while (client && error_ == AVAHI_OK && !stop.wait({})) {
      if (avahi_simple_poll_iterate(poll.get(), -1) < 0) error_ = AVAHI_ERR_OS;
    }
    return error_;
  }

  bool hasAnnounced() const { return hasAnnounced_; }

 private:
  static void onClientState(AvahiClient* client, AvahiClientState state, void* data) {
    auto& self = *static_cast<AvahiSession*>(data);
    if (state == AVAHI_CLIENT_S_RUNNING) {
      if (const char* host = avahi_client_get_host_name_fqdn(client)) {
        self.host_ = host;
        self.service_.onHostName(self.host_);
      }
      if (!self.group_) self.group_ = avahi_entry_group_new(client, onGroupState, data);
      if (self.group_) return self.publish();
      self.error_ = avahi_client_errno(client);
    } else if (state == AVAHI_CLIENT_FAILURE) {
      self.error_ = avahi_client_errno(client);
    } else if (self.group_) {
      avahi_entry_group_reset(self.group_);  // the machine's name is changing
    }
  }

  static void onGroupState(AvahiEntryGroup* group, AvahiEntryGroupState state, void* data) {
    auto& self = *static_cast<AvahiSession*>(data);
    if (state == AVAHI_ENTRY_GROUP_ESTABLISHED) {
      self.hasAnnounced_ = true;
      logInfo("announced on the network as '{}', at {}:{}", printable(self.service_.name),
              printable(self.host_), self.service_.port);
    } else if (state == AVAHI_ENTRY_GROUP_COLLISION) {
      self.takeNextName();
      self.publish();
    } else if (state == AVAHI_ENTRY_GROUP_FAILURE) {
      self.error_ = avahi_client_errno(avahi_entry_group_get_client(group));
    }
  }

  void publish() {
    while ((error_ = addServices()) == AVAHI_ERR_COLLISION) takeNextName();
    if (error_ == AVAHI_OK) error_ = avahi_entry_group_commit(group_);
  }

  int addServices() {
    avahi_entry_group_reset(group_);
    const AvahiProtocol protocol = !service_.overV6   ? AVAHI_PROTO_INET
                                   : !service_.overV4 ? AVAHI_PROTO_INET6
                                                      : AVAHI_PROTO_UNSPEC;
    for (const char* type : {"_osc._udp", "_osc._tcp", "_oscjson._tcp"}) {
      const int error = avahi_entry_group_add_service(
          group_, AVAHI_IF_UNSPEC, protocol, AvahiPublishFlags{}, service_.name.c_str(), type,
          nullptr, nullptr, service_.port, "txtvers=1", nullptr);
      if (error < 0) return error;
    }
    return AVAHI_OK;
  }

  void takeNextName() {
    char* const next = avahi_alternative_service_name(service_.name.c_str());
    if (next) service_.name = next;
    avahi_free(next);
  }

  Announcer::Service& service_;
  AvahiEntryGroup* group_ = nullptr;  // freed with its client
  std::string host_;
  int error_ = AVAHI_OK;
  bool hasAnnounced_ = false;
};

void announceUntilStopped(const Flag& stop, Announcer::Service service) {
  bool hasWarned = false;
  do {
    AvahiSession session(service);
    const int error = session.run(stop);
    if (error != AVAHI_OK && (!hasWarned || session.hasAnnounced())) {
      logWarning("not announced on the network until Avahi works: {}", avahi_strerror(error));
      hasWarned = true;
    }
  } while (!stop.wait(kAvahiRetry));
}

}  // namespace

Announcer::Announcer(Service service)
    : thread_(announceUntilStopped, std::cref(stop_), std::move(service)) {}

}  // namespace descant
