// Keeps a daemon in step with an Ableton Link session.
#pragma once

#include <ableton/Link.hpp>

#include "connection.h"

namespace descant {

class LinkFollower {
 public:
  // `extraLatency` is in seconds, beside what JACK knows of.
  LinkFollower(ableton::Link& link, const ctl::Options& options, double extraLatency);

  // Until the connection fails, with ctl::NoAnswer.
  [[noreturn]] void run();

 private:
  void describeSession();
  void take(const OscMessage& message);
  void setPlaying(bool isPlaying);

  ableton::Link& link_;
  ctl::Connection connection_;
  double extraLatency_;
  double latency_ = 0;  // seconds from a message's time until it is heard
  bool wasPlaying_ = false;
};

}  // namespace descant
