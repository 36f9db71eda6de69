// Preloaded into a JACK client, this runs its process callback under the traps of audio/realtime.
// JACK's own thread needs system calls between cycles, and a seccomp filter cannot be lifted, so
// that thread hands each cycle to a trapped one and waits for it.
//
// DESCANT_TEST_OFFENCE names one of offences.h, to commit when the callback asks for a buffer.
#include <dlfcn.h>
#include <jack/jack.h>
#include <sys/socket.h>
#include <sys/syscall.h>

#include <csignal>
#include <thread>

#include "audio/realtime/offences.h"
#include "audio/realtime/traps.h"

namespace descant::test {
namespace {

// Never destroyed, as its thread has no way to end.
class TrappedCallback {
 public:
  TrappedCallback(JackProcessCallback callback, void* argument) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0) std::abort();
    socket_ = ends[0];
    std::thread(serve, ends[1], callback, argument).detach();
  }

  // JACK cancels its thread to close a client, which must not leave a cycle running.
  static int process(jack_nframes_t frames, void* self) {
    const int socket = static_cast<TrappedCallback*>(self)->socket_;
    int result = 0;
    int cancelState = 0;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancelState);
    if (TEMP_FAILURE_RETRY(write(socket, &frames, sizeof frames)) < 0) std::abort();
    if (TEMP_FAILURE_RETRY(read(socket, &result, sizeof result)) < 0) std::abort();
    pthread_setcancelstate(cancelState, nullptr);
    return result;
  }

 private:
  static void serve(int socket, JackProcessCallback callback, void* argument) {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, nullptr);
    // The vDSO reads these two clocks, but asks the kernel on a machine with a poor clock source.
    becomeAudioThread({{SYS_read, socket},
                       {SYS_write, socket},
                       {SYS_clock_gettime, CLOCK_MONOTONIC},
                       {SYS_clock_gettime, CLOCK_MONOTONIC_RAW}});
    for (jack_nframes_t frames = 0; read(socket, &frames, sizeof frames) > 0;) {
      const int result = callback(frames, argument);
      if (write(socket, &result, sizeof result) < 0) break;
    }
    __builtin_trap();
  }

  int socket_;
};

const Offence* chosenOffence() {
  const char* name = std::getenv("DESCANT_TEST_OFFENCE");
  for (const Offence& offence : offence::kAll) {
    if (name != nullptr && offence.name == name) return &offence;
  }
  return nullptr;
}

const Offence* const kOffence = chosenOffence();
const auto kJackSetProcessCallback = reinterpret_cast<decltype(&jack_set_process_callback)>(
    dlsym(RTLD_NEXT, "jack_set_process_callback"));
const auto kJackPortGetBuffer =
    reinterpret_cast<decltype(&jack_port_get_buffer)>(dlsym(RTLD_NEXT, "jack_port_get_buffer"));

}  // namespace

extern "C" int jack_set_process_callback(jack_client_t* client, JackProcessCallback callback,
                                         void* argument) {
  return kJackSetProcessCallback(client, TrappedCallback::process,
                                 new TrappedCallback(callback, argument));
}

extern "C" void* jack_port_get_buffer(jack_port_t* port, jack_nframes_t frames) {
  if (kOffence != nullptr && isAudioThread()) kOffence->commit();
  return kJackPortGetBuffer(port, frames);
}

}  // namespace descant::test
