// The keys of one /dirt/play, which must outlive this. Everything may throw BadInput.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/commands/command.h"
#include "protocol/osc/osc_message.h"

namespace descant {

class DirtEvent {
 public:
  explicit DirtEvent(const std::vector<OscValue>& arguments);

  // Nothing for a key that is absent or holds a word, such as the control bus c12.
  std::optional<double> number(std::string_view key) const;

  std::string sound() const;
  std::size_t part() const;
  std::optional<double> cycle() const;  // where the pattern is when the event sounds
  NoteOn note() const;

 private:
  std::optional<double> noteFrom(std::string_view key) const;
  double seconds() const;

  std::map<std::string_view, const OscValue*> values_;
};

}  // namespace descant
