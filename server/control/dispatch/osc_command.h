// An OSC command: its address, its help, and what it does.
#pragma once

#include <any>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "control/dispatch/client.h"
#include "engine/commands/command.h"

namespace descant {

class Replies;
struct OscCommand;

// A parameter that an address names, and how it was spelt, so that a query is answered in kind.
struct ParameterTarget {
  ParamId id = 0;
  std::uint8_t part = 0;
  bool hasPartPrefix = false;
  bool isAlias = false;
};

// One message, on its way from its sender to its command.
struct OscRequest {
  OscMessage message;
  std::shared_ptr<Client> client;
  Frame frame = kAtOnce;
  Replies* replies = nullptr;

  // From the address.
  const OscCommand* command = nullptr;
  std::size_t part = 0;
  int number = 0;  // the N of /key/N
  std::vector<ParameterTarget> targets;
  bool isNormalized = false;

  // A later release has had to act first, so this must leave no key or pedal down.
  bool isOvertaken = false;

  // OscCommand::prepare may set `prepared`, or a `job` that the worker runs to get it.
  std::any prepared;
  std::function<std::any()> job;

  const std::vector<OscValue>& arguments() const { return message.arguments; }

  // Throws BadInput, with the command's usage, unless there are that many arguments.
  void expectArguments(std::size_t least, std::size_t most) const;

  // Reaches the sender on the request's frame, after its earlier replies.
  void reply(OscMessage answer) const;
};

// How a message fares when the schedule is full or is emptied.
enum class Urgency : std::uint8_t {
  Ordinary,  // may be refused
  Vital,     // is never refused
  Release,   // of a note or a pedal: vital, and never left behind by what it releases
  Panic,     // vital, and its silence does not wait for the sender's files
};

template <Urgency Given>
Urgency always(const OscRequest& /*request*/) {
  return Given;
}

inline Urgency releaseIf(bool releases) { return releases ? Urgency::Release : Urgency::Ordinary; }

// Each function may throw BadInput, which becomes an /error; it must have changed nothing then.
struct OscCommand {
  std::string address;  // without /part/N; a last segment N stands for a number

  // As the manual gives them. Where this is empty, one number is taken as a button: 0 is ignored
  // and any other fires. Where it starts with '[', a lone 0 or 1 is. `run` sees no argument then.
  std::string arguments;

  std::string description;
  bool isForPart = false;

  // When the message is due.
  std::function<void(const OscRequest&)> run;

  // Optional: on arrival, to fetch files and build tables. The sender's later messages wait.
  std::function<void(OscRequest&)> prepare;

  // Optional. Without it, a message is ordinary.
  std::function<Urgency(const OscRequest&)> urgency;

  // What `prepare` may leave in memory for one message, to count against the schedule's limit.
  std::size_t preparedBytes = 0;

  // OSC type tags of the usual arguments, for OSCQuery.
  std::string types;
};

}  // namespace descant
