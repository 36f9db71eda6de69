#include "control/dispatch/dispatcher.h"

#include <algorithm>
#include <utility>

#include "engine/engine_handle.h"
#include "protocol/bad_input.h"

namespace descant {
namespace {

Urgency urgencyOf(const OscRequest& request) {
  if (!request.command || !request.command->urgency) return Urgency::Ordinary;
  try {
    return request.command->urgency(request);
  } catch (const BadInput&) {
    return Urgency::Ordinary;
  }
}

bool isOrdinaryRequest(const OscRequest& request) {
  return urgencyOf(request) == Urgency::Ordinary;
}
bool isReleaseRequest(const OscRequest& request) { return urgencyOf(request) == Urgency::Release; }

}  // namespace

Dispatcher::Dispatcher(const AddressBook& book, EngineFeed& feed, Replies& replies, Worker& worker,
                       bool isUnlimited)
    : book_(book), feed_(feed), replies_(replies), worker_(worker), isUnlimited_(isUnlimited) {}

template <class Step>
bool Dispatcher::attempt(const OscRequest& request, Step step) {
  try {
    step();
    return true;
  } catch (const std::exception& error) {  // whatever one message meets, the sound must go on
    replies_.error(*request.client, request.message.address, std::string_view(error.what()));
    return false;
  }
}

Dispatcher::Sender Dispatcher::senderOf(const Client& client) {
  return client.source == kAnonymousSource ? reinterpret_cast<Sender>(&client) : client.source;
}

bool Dispatcher::isDue(Frame frame) const { return frame - lookahead_ <= feed_.now(); }

std::size_t Dispatcher::backlog() const {
  return replies_.size() + (feed_.player() ? feed_.player()->backlog() : 0);
}

bool Dispatcher::isCongested() const { return capacity_.isCongested(backlog()); }

void Dispatcher::receive(std::vector<OscMessage> bundle, Frame at,
                         const std::shared_ptr<Client>& client) {
  if (!feed_.player()) at = kAtOnce;
  Batch batch{.client = client, .frame = at};
  batch.requests.reserve(bundle.size());
  std::size_t targets = 0;
  for (OscMessage& message : bundle) {
    OscRequest request{std::move(message), client, at, &replies_};
    auto verdict = AddressBook::Verdict::Ignored;
    attempt(request, [&] { verdict = book_.resolve(request); });
    if (verdict == AddressBook::Verdict::Unknown) {
      const std::string& address = request.message.address;
      replies_.error(*client, address, [&] { return book_.explainUnknown(address); });
    } else if (verdict == AddressBook::Verdict::Known) {
      // Past the limit the bundle's parameters will be refused, so they need not be kept.
      if (targets > kMaxScheduledEvents && !isUnlimited_) request.targets = {};
      targets += request.targets.size();
      batch.requests.push_back(std::move(request));
    }
  }
  batch.load = Capacity::loadOf(batch.requests, !isDue(at));
  if (isUnlimited_ || admit(batch)) submit(std::move(batch));
}

// Over a limit, ordinary messages are refused. Over twice the limit the rest find no room either.
bool Dispatcher::admit(Batch& batch) {
  const char* limit = capacity_.limitPassed(batch.load, backlog(), 1);
  if (!limit) return true;
  const auto first = std::ranges::find_if(batch.requests, isOrdinaryRequest);
  if (first != batch.requests.end()) {
    replies_.error(*batch.client, first->message.address, std::string_view(limit));
  }
  refused_ += std::erase_if(batch.requests, isOrdinaryRequest);
  batch.load = Capacity::loadOf(batch.requests, batch.load.isAhead);
  if (!capacity_.limitPassed(batch.load, backlog(), 2)) return true;
  runOutOfTurn(batch);
  return false;
}

// An early release is better than none, but its note may not have begun. So it acts behind all that
// the engine has been given, and whatever still waits here may no longer hold anything down.
void Dispatcher::runOutOfTurn(Batch& batch) {
  for (OscRequest& request : batch.requests) {
    const Urgency urgency = urgencyOf(request);
    if (urgency == Urgency::Release || urgency == Urgency::Panic) overtakenBefore_ = nextSerial_;
    const bool followsEngine = urgency == Urgency::Release && feed_.player();
    request.frame = followsEngine ? feed_.now() + lookahead_ : kAtOnce;
  }
  run(batch);
}

void Dispatcher::runAfterSource(const OscCommand& command, const std::shared_ptr<Client>& client) {
  const Frame last = lastFrames_[client->source];
  const Frame frame = last >= feed_.now() ? last : kAtOnce;
  Batch batch{.client = client, .frame = frame, .mustRun = true};
  batch.requests.push_back({{command.address}, client, frame, &replies_, &command});
  submit(std::move(batch));
}

void Dispatcher::submit(Batch batch) {
  if (batch.requests.empty()) return;
  batch.serial = nextSerial_++;
  capacity_.add(batch.load);
  Frame& last = lastFrames_[batch.client->source];
  last = std::max(last, batch.frame);

  const Sender sender = senderOf(*batch.client);
  if (const auto queue = queues_.find(sender); queue != queues_.end()) {
    // A panic keeps its place in the queue, but the silence does not wait for a slow disk.
    const bool isPanic = urgencyOf(batch.requests.front()) == Urgency::Panic;
    if (isPanic && batch.frame == kAtOnce) feed_.panic(kAtOnce);
    queue->second.push_back(std::move(batch));
  } else if (prepare(batch)) {
    place(std::move(batch));
  } else {
    queues_[sender].push_back(std::move(batch));
    startJob(sender);
  }
}

// False if it stopped at a request that has a job.
bool Dispatcher::prepare(Batch& batch) {
  for (; batch.preparedCount < batch.requests.size(); ++batch.preparedCount) {
    OscRequest& request = batch.requests[batch.preparedCount];
    if (!request.command->prepare) continue;
    if (!attempt(request, [&] { request.command->prepare(request); })) {
      request.command = nullptr;
    } else if (request.job) {
      return false;
    }
  }
  return true;
}

void Dispatcher::startJob(Sender sender) {
  struct Outcome {
    std::any prepared;
    std::optional<std::string> error;
  };
  const auto outcome = std::make_shared<Outcome>();
  Batch& batch = queues_[sender].front();
  OscRequest& request = batch.requests[batch.preparedCount++];
  worker_.runFor(
      batch.client.get(),
      [outcome, job = std::exchange(request.job, nullptr)] {
        try {
          outcome->prepared = job();
        } catch (const std::exception& error) {
          outcome->error = error.what();
        }
      },
      [this, outcome, sender, &request] {
        request.prepared = std::move(outcome->prepared);
        if (outcome->error) {
          request.command = nullptr;
          replies_.error(*request.client, request.message.address, *outcome->error);
        }
        resume(sender);
      });
}

void Dispatcher::resume(Sender sender) {
  std::deque<Batch>& queue = queues_[sender];
  while (!queue.empty()) {
    if (!prepare(queue.front())) return startJob(sender);
    Batch batch = std::move(queue.front());
    queue.pop_front();
    place(std::move(batch));
  }
  queues_.erase(sender);
}

void Dispatcher::place(Batch batch) {
  if (batch.frame != kAtOnce && batch.serial < clearedBefore_) {
    // An untimed note that waited ahead of it has outlived the clearing, and needs its release.
    if (!batch.mustRun) std::erase_if(batch.requests, std::not_fn(isReleaseRequest));
    batch.frame = kAtOnce;
    for (OscRequest& request : batch.requests) request.frame = kAtOnce;
  }
  if (!isDue(batch.frame)) {
    const Frame frame = batch.frame;
    schedule_.emplace(frame, std::move(batch));
    return;
  }
  runDue();
  capacity_.remove(batch.load);
  run(batch);
}

void Dispatcher::runDue() {
  while (!schedule_.empty() && isDue(schedule_.begin()->first)) {
    auto entry = schedule_.extract(schedule_.begin());
    capacity_.remove(entry.mapped().load);
    run(entry.mapped());
  }
}

void Dispatcher::run(Batch& batch) {
  const std::uint64_t outer = std::exchange(runningSerial_, batch.serial);
  for (OscRequest& request : batch.requests) {
    request.isOvertaken = batch.serial < overtakenBefore_;
    if (request.command) attempt(request, [&] { request.command->run(request); });
  }
  runningSerial_ = outer;
  if (feed_.player()) feed_.player()->flush();
}

Frame Dispatcher::nextDue() const {
  return schedule_.empty() ? kNever : schedule_.begin()->first - lookahead_;
}

void Dispatcher::clearSchedule() {
  clearedBefore_ = std::max(clearedBefore_, runningSerial_ ? runningSerial_ : nextSerial_);
  if (queues_.empty()) lastFrames_ = {};
  for (auto& [frame, batch] : std::exchange(schedule_, {})) {
    capacity_.remove(batch.load);
    if (!batch.mustRun) continue;
    batch.requests.front().frame = kAtOnce;
    run(batch);
  }
  if (!feed_.player()) lastFrames_ = {};
}

}  // namespace descant
