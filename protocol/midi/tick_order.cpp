#include "protocol/midi/tick_order.h"

#include <algorithm>
#include <bitset>
#include <map>
#include <vector>

#include "protocol/midi/midi_controllers.h"
#include "protocol/midi/midi_file_event.h"

namespace descant {
namespace {

class TickOrder {
 public:
  TickOrder(std::string_view content, std::span<const std::uint32_t> trackStarts)
      : content_(content), trackStarts_(trackStarts) {}

  void arrange(std::span<ScoreEvent> tick) {
    ranked_.clear();
    for (std::span<ScoreEvent> rest = tick; !rest.empty();) {
      const auto next = std::ranges::upper_bound(trackStarts_, rest.front().offset);
      std::size_t count = 1;
      while (count < rest.size() && (next == trackStarts_.end() || rest[count].offset < *next)) {
        ++count;
      }
      rankTrack(rest.first(count));
      rest = rest.subspan(count);
    }
    sortByRank();
    rankReleases();
    sortByRank();
    for (std::size_t n = 0; n < tick.size(); ++n) {
      tick[n] = ranked_[n].event;
      followKeys(tick[n]);
    }
  }

 private:
  enum Phase : std::uint8_t { LeadingSysex, Programs, Rest };

  struct Ranked {
    ScoreEvent event;
    std::size_t rank;
  };

  MidiMessage messageOf(const ScoreEvent& event) const {
    return midi_file::messageOf(content_, event);
  }

  static int channelKeyOf(const ScoreEvent& event) {
    return midi_file::portOf(event) * kMidiChannels + (midi_file::statusOf(event) & 15);
  }

  void sortByRank() {
    const auto isBefore = [](const Ranked& one, const Ranked& other) {
      return one.rank < other.rank;
    };
    if (std::is_sorted(ranked_.begin(), ranked_.end(), isBefore)) return;
    std::stable_sort(ranked_.begin(), ranked_.end(), isBefore);
  }

  void rankTrack(std::span<const ScoreEvent> events) {
    std::size_t leading = 0;
    for (std::size_t n = 0; n < events.size() && !messageOf(events[n]).isNoteOn(); ++n) {
      if (midi_file::sysexBytesOf(events[n]) > 0) leading = n + 1;
    }
    const std::size_t first = ranked_.size();
    ranked_.resize(first + events.size());
    MidiChannels choosing;  // whose sound is chosen by this event or a later one
    for (std::size_t n = events.size(); n-- > 0;) {
      const MidiMessage message = messageOf(events[n]);
      const bool isBank = message.kind() == MidiKind::Controller &&
                          (message.data1 == cc::kBank || message.data1 == cc::kBankFine);
      if (isBank || message.kind() == MidiKind::Program) choosing.set(message.channel());
      const bool comesEarly = message.kind() == MidiKind::System
                                  ? midi_file::sysexBytesOf(events[n]) > 0 && choosing.any()
                                  : choosing[message.channel()];
      ranked_[first + n] = {events[n], n < leading ? LeadingSysex : comesEarly ? Programs : Rest};
    }
  }

  void rankReleases() {
    std::map<std::pair<int, int>, std::size_t> strokes;  // of held keys; 0 once released
    for (std::size_t n = 0; n < ranked_.size(); ++n) {
      const ScoreEvent& event = ranked_[n].event;
      const MidiMessage message = messageOf(event);
      ranked_[n].rank = 2 * n + 1;
      const bool isKey = message.isNoteOn() || message.isNoteOff();
      if (!isKey || !held_[channelKeyOf(event)][message.data1]) continue;
      const auto [stroke, isFirst] =
          strokes.try_emplace({channelKeyOf(event), message.data1}, ranked_[n].rank);
      if (message.isNoteOn()) continue;
      if (!isFirst && stroke->second > 0) ranked_[n].rank = stroke->second - 1;
      stroke->second = 0;
    }
  }

  void followKeys(const ScoreEvent& event) {
    const MidiMessage message = messageOf(event);
    if (message.isNoteOn() || message.isNoteOff()) {
      held_[channelKeyOf(event)][message.data1] = message.isNoteOn();
    } else if (message.kind() == MidiKind::Controller &&
               (message.data1 == cc::kSoundOff || message.data1 >= cc::kNotesOff)) {
      held_.erase(channelKeyOf(event));
    }
  }

  std::string_view content_;
  std::span<const std::uint32_t> trackStarts_;
  std::vector<Ranked> ranked_;
  std::map<int, std::bitset<128>> held_;  // before this tick
};

}  // namespace

void orderWithinTicks(std::span<ScoreEvent> events, std::string_view content,
                      std::span<const std::uint32_t> trackStarts) {
  TickOrder order(content, trackStarts);
  while (!events.empty()) {
    std::size_t count = 1;
    while (count < events.size() && events[count].seconds == events[0].seconds) ++count;
    order.arrange(events.first(count));
    events = events.subspan(count);
  }
}

}  // namespace descant
