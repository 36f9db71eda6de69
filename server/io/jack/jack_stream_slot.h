// Holds the stream that a JACK client's callbacks use, so that it can be replaced while the client
// stays active and keeps its connections.
#pragma once

#include <atomic>
#include <chrono>
#include <memory>
#include <thread>

#include "io/jack/jack_stream.h"

namespace descant {

class JackStreamSlot {
 public:
  // Any thread, and never waits. Calls `use` with the stream, and returns whether there was one.
  template <class Use>
  bool visit(Use use) {
    ++visitors_;
    JackStream* const stream = current_;
    if (stream != nullptr) use(*stream);
    --visitors_;
    return stream != nullptr;
  }

  // Driver thread. Returns once no other thread is using the earlier stream.
  void replace(std::shared_ptr<JackStream> stream) {
    current_ = nullptr;
    while (visitors_ > 0) std::this_thread::sleep_for(std::chrono::milliseconds(1));
    owned_ = std::move(stream);
    current_ = owned_.get();
  }

 private:
  std::shared_ptr<JackStream> owned_;
  std::atomic<JackStream*> current_ = nullptr;
  std::atomic<int> visitors_ = 0;
};

}  // namespace descant
