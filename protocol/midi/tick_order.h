// The order in which the events of one tick of a MIDI file act.
#pragma once

#include <span>
#include <string_view>

#include "protocol/score/score_event.h"

namespace descant {

// `events` are in order of time, then of place in the file. `trackStarts` are offsets, in order.
//
// SysEx that leads a track comes first, then bank selects and programs, so that neither depends on
// the order of the tracks. A track's messages for one channel keep their order, except that the
// release of a held key comes before that key's next stroke.
void orderWithinTicks(std::span<ScoreEvent> events, std::string_view content,
                      std::span<const std::uint32_t> trackStarts);

}  // namespace descant
