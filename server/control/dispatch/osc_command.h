// A message on its way to its handler, and what the handler of a command consists of.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "control/dispatch/client.h"
#include "engine/commands/command.h"
#include "protocol/osc/commands.h"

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

  // Set by a PreparedCommand, which alone knows the type. The worker's job fills it in.
  std::shared_ptr<void> prepared;
  std::function<void()> job;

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
  std::string_view address;  // of its row in protocol/osc/commands.cpp

  // When the message is due. It sees no argument that was taken as a button.
  std::function<void(const OscRequest&)> run;

  // Optional; see PreparedCommand.
  std::function<void(OscRequest&)> prepare;

  // Optional. Without it, a message is ordinary.
  std::function<Urgency(const OscRequest&)> urgency;

  // What `prepare` may leave in memory for one message, to count against the schedule's limit.
  std::size_t preparedBytes = 0;

  const CommandSpec* spec = nullptr;  // found by the CommandTable
};

// A value that is at hand, or else a job that the worker runs to get it.
template <class T>
struct Preparation {
  T value{};
  std::function<T()> job;
};

// A command that needs a T from files or tables. That is prepared when its message arrives, and the
// sender's later messages wait for it.
template <class T>
struct PreparedCommand {
  std::string_view address;
  std::function<Preparation<T>(const OscRequest&)> prepare;
  std::function<void(const OscRequest&, const T&)> run;
  std::function<Urgency(const OscRequest&)> urgency;
  std::size_t preparedBytes = 0;

  operator OscCommand() const {
    const auto runPrepared = [run = run](const OscRequest& request) {
      run(request, *static_cast<const T*>(request.prepared.get()));
    };
    const auto start = [prepare = prepare](OscRequest& request) {
      Preparation<T> preparation = prepare(request);
      const auto value = std::make_shared<T>(std::move(preparation.value));
      request.prepared = value;
      if (preparation.job)
        request.job = [value, job = std::move(preparation.job)] { *value = job(); };
    };
    return {address, runPrepared, start, urgency, preparedBytes};
  }
};

}  // namespace descant
