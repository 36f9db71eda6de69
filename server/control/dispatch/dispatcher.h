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

// Takes each bundle from its arrival to its commands: through its sender's queue while the worker
// prepares something for it or for an earlier one, then through the schedule until it is due.
class Dispatcher {
 public:
  Dispatcher(const AddressBook& book, EngineFeed& feed, Replies& replies, Worker& worker,
             bool isUnlimited);

  void setLookahead(Frame frames) { lookahead_ = frames; }

  void receive(std::vector<OscMessage> bundle, Frame at, const std::shared_ptr<Client>& client);

  // Runs `command` after all that the client's source has sent, even if the schedule is emptied.
  void runAfterSource(const OscCommand& command, const std::shared_ptr<Client>& client);

  void runDue();
  Frame nextDue() const;

  // Drops the schedule, and of the timed bundles that wait for the worker, those that arrived
  // before the one that is running.
  void clearSchedule();

  bool isCongested() const;
  std::uint64_t refused() const { return refused_; }

 private:
  struct Batch {
    std::vector<OscRequest> requests;
    std::shared_ptr<Client> client;
    Frame frame = kAtOnce;
    std::uint64_t serial = 0;
    Capacity::Load load;
    bool mustRun = false;
    std::size_t preparedCount = 0;
  };
  using Sender = std::uintptr_t;

  static Sender senderOf(const Client& client);

  bool isDue(Frame frame) const;
  std::size_t backlog() const;
  bool admit(Batch& batch);
  void runOutOfTurn(Batch& batch);
  void submit(Batch batch);
  bool prepare(Batch& batch);
  void startJob(Sender sender);
  void resume(Sender sender);
  void place(Batch batch);
  void run(Batch& batch);

  template <class Step>
  bool attempt(const OscRequest& request, Step step);

  const AddressBook& book_;
  EngineFeed& feed_;
  Replies& replies_;
  Worker& worker_;
  bool isUnlimited_;
  Frame lookahead_ = 0;
  std::unordered_map<Sender, std::deque<Batch>> queues_;
  std::multimap<Frame, Batch> schedule_;
  Capacity capacity_;
  std::array<Frame, kSources> lastFrames_{};
  std::uint64_t nextSerial_ = 1;
  std::uint64_t runningSerial_ = 0;
  std::uint64_t clearedBefore_ = 0;
  std::uint64_t overtakenBefore_ = 0;
  std::uint64_t refused_ = 0;
};

}  // namespace descant
