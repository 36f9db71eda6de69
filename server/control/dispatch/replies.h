// What goes back to clients. A reply to a timed message waits here for its frame.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <memory>

#include "control/dispatch/client.h"
#include "engine/commands/command.h"

namespace descant {

class EngineHandle;

class Replies {
 public:
  Replies(std::function<void(const std::string&)> log, bool isOffline);

  // Whatever waited for the last engine is sent.
  void attach(EngineHandle* engine);

  void at(Frame frame, std::function<void()> action);
  void send(const std::shared_ptr<Client>& client, OscMessage message, Frame frame);

  // Sends once the engine has acted on all that it was given for up to `frame`.
  void sendWhenPassed(const std::shared_ptr<Client>& client, OscMessage message, Frame frame);

  // The same, once what the engine has reported until then has been read too. Never, offline.
  void afterReports(Frame frame, std::function<void()> action);

  // These are sent at once and logged, within a rate limit. `cause` is only called within it.
  void error(Client& client, std::string_view address, const std::function<std::string()>& cause);
  void error(Client& client, std::string_view address, std::string_view cause);
  void warning(Client& client, std::string_view address, std::string_view text);

  void poll();
  Frame nextDue() const { return deferred_.empty() ? kNever : deferred_.begin()->first + 1; }
  bool awaitsEngine() const { return !marked_.empty(); }
  std::size_t size() const { return deferred_.size() + marked_.size(); }

 private:
  struct Marked {
    std::uint64_t mark;
    std::function<void()> action;
    bool needsAnotherPoll = false;  // since reports are read before each
  };

  bool hasCome(Frame frame) const;
  void runDeferred();
  void complain(Client& client, const char* kind, std::string_view address,
                const std::function<std::string()>& text);

  std::function<void(const std::string&)> log_;
  bool isOffline_;
  EngineHandle* engine_ = nullptr;
  std::multimap<Frame, std::function<void()>> deferred_;
  std::deque<Marked> marked_;
  RateLimit complaints_{1000, 200};  // for all clients together
  RateLimit logLines_{20, 1};
};

}  // namespace descant
