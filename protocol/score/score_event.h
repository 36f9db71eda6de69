// Where an event is in its file, which keeps a score at 16 bytes an event beside the file itself.
#pragma once

#include <cstdint>

namespace descant {

struct ScoreEvent {
  double seconds = 0;
  std::uint32_t offset = 0;
  std::uint32_t detail = 0;  // the line of a text, a message's size, or see midi_file_event.h
};

}  // namespace descant
