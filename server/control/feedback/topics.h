// The pieces of state that a subscriber is told of, numbered in the order in which they are sent.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "control/model/model.h"

namespace descant::topic {

inline constexpr std::size_t kPresetList = 0;
inline constexpr std::size_t kWaveList = 1;
inline constexpr std::size_t kSetupList = 2;
inline constexpr std::size_t kSetupName = 3;
inline constexpr std::size_t kSampleList = 4;
inline constexpr std::size_t kFirstServerValue = 5;
inline constexpr std::size_t kFirstOfParts = kFirstServerValue + kAllParams - kPartParams;
inline constexpr std::size_t kPerPart = kPartParams + kSoundParams + 2;  // values, docks, names
inline constexpr std::size_t kCount = kFirstOfParts + kParts * kPerPart;

constexpr std::size_t value(std::size_t part, ParamId id) {
  return id >= kPartParams ? kFirstServerValue + id - kPartParams
                           : kFirstOfParts + part * kPerPart + id;
}
constexpr std::size_t dock(std::size_t part, ParamId id) { return value(part, id) + kPartParams; }
constexpr std::size_t presetName(std::size_t part) { return value(part + 1, 0) - 1; }
constexpr std::size_t tuningName(std::size_t part) { return presetName(part) - 1; }

bool isDock(std::size_t topic);

// The value or name at an address. One without /part/N is part 1's.
std::optional<std::size_t> find(std::string_view address);

// The messages that state it: none for an empty dock, two for a value with an alias.
std::vector<OscMessage> messages(const Model& model, std::size_t topic);
// Numbers under /norm, and the names of the preset and the set-up.
std::vector<OscMessage> normalisedMessages(const Model& model, std::size_t topic);

// The message that empties a dock.
OscMessage detachment(std::size_t topic);

// A set that is emptied in turns, so that no topic waits for a busy one.
class Set {
 public:
  bool isEmpty() const { return size_ == 0; }
  void add(std::size_t topic);
  bool remove(std::size_t topic);  // false if it was not there
  std::size_t take();              // not from an empty set

 private:
  std::vector<bool> members_ = std::vector<bool>(kCount);
  std::size_t size_ = 0;
  std::size_t cursor_ = 0;
};

}  // namespace descant::topic
