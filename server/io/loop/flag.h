// Lets one thread cut another's sleep short. It takes no lock, so JACK's callbacks may raise it.
#pragma once

#include <chrono>

#include "io/loop/descriptor.h"

namespace descant {

class Flag {
 public:
  Flag();

  void raise();
  bool lower();  // returns whether it was raised

  // Sleeps until this flag or `other` is raised, or for that long. Returns whether this one is.
  bool wait(std::chrono::milliseconds time, const Flag* other = nullptr) const;

  // It is readable while the flag is raised.
  int descriptor() const { return counter_.number(); }

 private:
  Descriptor counter_;
};

}  // namespace descant
