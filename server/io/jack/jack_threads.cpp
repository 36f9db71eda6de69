#include "io/jack/jack_threads.h"

#include <jack/thread.h>
#include <pthread.h>

#include "io/service/log.h"

namespace descant {
namespace {

constexpr double kLoadToShare = 0.4;  // on one thread
constexpr double kLoadToGoOnSharing = 0.15;
constexpr double kSharingSeconds = 2;  // after the last cycle that called for it

}  // namespace

JackThreads::JackThreads(jack_client_t* client, RenderThreads& threads, bool isAutomatic)
    : threads_(threads), isAutomatic_(isAutomatic) {
  threads_.use(!isAutomatic);
  const auto serve = [](void* address) -> void* {
    const auto& thread = *static_cast<const Thread*>(address);
    pthread_setname_np(pthread_self(), "descant-render");
    thread.threads->serve(thread.number);
    return nullptr;
  };
  const int priority = jack_client_real_time_priority(client);
  for (std::size_t n = 1; n < threads.count(); ++n) {
    Thread& thread = running_.emplace_back(Thread{&threads, n});
    const auto start = [&](bool isRealTime) {
      return jack_client_create_thread(client, &thread.handle, priority, isRealTime ? 1 : 0, serve,
                                       &thread) == 0;
    };
    // Where real time is not allowed, JACK's own thread has none either.
    if ((jack_is_realtime(client) != 0 && start(true)) || start(false)) continue;
    running_.pop_back();
    logWarning("only {} of {} threads could be started", n, threads.count());
    return;
  }
}

JackThreads::~JackThreads() {
  threads_.stop();
  for (const Thread& thread : running_) pthread_join(thread.handle, nullptr);
}

std::size_t JackThreads::addCycle(double audioSeconds, double busySeconds) {
  if (isAutomatic_) {
    const double load = busySeconds / audioSeconds;
    const bool isNeeded = load > (neededFor_ > 0 ? kLoadToGoOnSharing : kLoadToShare);
    neededFor_ = isNeeded ? kSharingSeconds : neededFor_ - audioSeconds;
    threads_.use(neededFor_ > 0);
  }
  return threads_.areUsed() ? 1 + running_.size() : 1;
}

}  // namespace descant
