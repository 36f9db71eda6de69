// Every OSC command, declared once. The daemon's dispatch, OSCQuery, descantctl and the reference
// page all derive from these rows.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace descant {

enum class CommandGroup : std::uint8_t {
  Server,
  Live,   // of the server, and ignored in a score
  Notes,  // this group and those after it take /part/N
  Docks,
  Sounds,
};

// What a client may do. Each includes those before it.
enum class Right : std::uint8_t {
  Play,
  Save,    // also to record, to listen and to open the panel
  Manage,  // to reach and remove files, and to choose the sound card
};

struct CommandSpec {
  CommandGroup group = CommandGroup::Server;
  std::string_view address;  // without /part/N; a last segment N stands for a number
  // Where this is empty, one number is taken as a button: 0 is ignored and any other fires. If all
  // arguments are optional, a lone 0 or 1 also counts as a button's release or press.
  std::string_view arguments;
  std::string_view types;  // OSC type tags of the usual arguments, for OSCQuery
  std::string_view description;
  std::string_view manual = {};  // a page that says more, within docs/

  Right needs = Right::Play;

  constexpr bool isForPart() const { return group >= CommandGroup::Notes; }
};

std::span<const CommandSpec> commandSpecs();
// Null if there is none.
const CommandSpec* findCommandSpec(std::string_view address);

}  // namespace descant
