// The keys of one /dirt/play, which must outlive this. Everything may throw BadInput.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/events/event_settings.h"
#include "protocol/osc/osc_message.h"

namespace descant {

// What the keys mean depends on who sent them.
enum class Dialect : std::uint8_t { Tidal, Strudel, Sardine };

class DirtEvent {
 public:
  explicit DirtEvent(const std::vector<OscValue>& arguments);

  const std::vector<std::string_view>& keys() const { return keys_; }  // in the order sent
  bool has(std::string_view key) const { return values_.contains(key); }

  // Nothing for a key that is absent or holds a word, such as the control bus c12.
  std::optional<double> number(std::string_view key) const;
  // A number or a control bus.
  std::optional<EventValue> value(std::string_view key) const;
  // A number counts from `zero`, and a name is itself. "c12" is no note, but a control bus.
  std::optional<double> note(std::string_view key, double zero) const;
  std::string text(std::string_view key) const;

  bool isFromSardine() const { return has("sound") && !has("s"); }
  std::string sound() const;
  std::optional<double> n() const;  // which Sardine puts after its sound's name
  std::size_t part() const;
  std::optional<double> cycle() const;  // where the pattern is when the event sounds
  std::uint8_t chokeGroup() const;

 private:
  std::vector<std::string_view> keys_;
  std::map<std::string_view, const OscValue*> values_;  // without the nils
};

}  // namespace descant
