// Resolves OSC messages, and runs their handlers when they are due. Each sender's messages keep
// their order, also while a worker loads a file for one of them.
#pragma once

#include <deque>
#include <map>
#include <unordered_map>
#include <vector>

#include "control/changes/engine_feed.h"
#include "control/dispatch/capacity.h"
#include "control/dispatch/command_table.h"
#include "control/dispatch/replies.h"
#include "control/worker.h"

namespace descant {

class Dispatcher {
 public:
  Dispatcher(const CommandTable& commands, EngineFeed& feed, Replies& replies, Worker& worker,
             bool isUnlimited);

  void setLookahead(Frame frames) { lookahead_ = frames; }

  void receive(std::vector<OscMessage> messages, Frame at, const std::shared_ptr<Client>& client);

  // Runs `command` after all that the client's sender has sent, even if the schedule is emptied.
  void runAfterSender(const OscCommand& command, const std::shared_ptr<Client>& client);

  void runDue();
  Frame nextDue() const;

  // Drops the schedule, and of the timed bundles that wait for the worker, those that arrived
  // before the one that is running.
  void clearSchedule();

  bool isCongested() const;
  std::uint64_t refused() const { return refused_; }

 private:
  struct Bundle {
    std::vector<OscRequest> requests;
    std::shared_ptr<Client> client;
    Frame frame = kAtOnce;
    std::uint64_t serial = 0;
    Capacity::Load load;
    bool mustRun = false;
    std::size_t preparedCount = 0;
  };
  using QueueKey = std::uintptr_t;

  static QueueKey queueKeyOf(const Client& client);

  bool isDue(Frame frame) const;
  std::size_t backlog() const;
  bool admit(Bundle& bundle);
  void runOutOfTurn(Bundle& bundle);
  void submit(Bundle bundle);
  bool prepare(Bundle& bundle);
  void startJob(QueueKey sender);
  void resume(QueueKey sender);
  void place(Bundle bundle);
  void run(Bundle& bundle);

  template <class Step>
  bool attempt(const OscRequest& request, Step step);

  const CommandTable& commands_;
  EngineFeed& feed_;
  Replies& replies_;
  Worker& worker_;
  bool isUnlimited_;
  Frame lookahead_ = 0;
  std::unordered_map<QueueKey, std::deque<Bundle>> queues_;
  std::multimap<Frame, Bundle> schedule_;
  Capacity capacity_;
  std::array<Frame, kSenders> lastFrames_{};
  std::uint64_t nextSerial_ = 1;
  std::uint64_t runningSerial_ = 0;
  std::uint64_t clearedBefore_ = 0;
  std::uint64_t overtakenBefore_ = 0;
  std::uint64_t refused_ = 0;
};

}  // namespace descant
