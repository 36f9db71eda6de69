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

Dispatcher::Dispatcher(const CommandTable& commands, EngineFeed& feed, Replies& replies,
                       Worker& worker, bool isUnlimited)
    : commands_(commands),
      feed_(feed),
      replies_(replies),
      worker_(worker),
      isUnlimited_(isUnlimited) {}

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

Dispatcher::QueueKey Dispatcher::queueKeyOf(const Client& client) {
  return client.sender == kAnonymousSender ? reinterpret_cast<QueueKey>(&client) : client.sender;
}

bool Dispatcher::isDue(Frame frame) const { return frame - lookahead_ <= feed_.now(); }

std::size_t Dispatcher::backlog() const {
  return replies_.size() + (feed_.engine() ? feed_.engine()->backlog() : 0);
}

bool Dispatcher::isCongested() const { return capacity_.isCongested(backlog()); }

void Dispatcher::receive(std::vector<OscMessage> messages, Frame at,
                         const std::shared_ptr<Client>& client) {
  if (!feed_.engine()) at = kAtOnce;
  Bundle bundle{.client = client, .frame = at};
  bundle.requests.reserve(messages.size());
  std::size_t targets = 0;
  for (OscMessage& message : messages) {
    OscRequest request{std::move(message), client, at, &replies_};
    auto verdict = CommandTable::Verdict::Ignored;
    attempt(request, [&] { verdict = commands_.resolve(request); });
    if (verdict == CommandTable::Verdict::Unknown) {
      const std::string& address = request.message.address;
      replies_.error(*client, address, [&] { return commands_.explainUnknown(address); });
    } else if (verdict == CommandTable::Verdict::Known) {
      // Past the limit the bundle's parameters will be refused, so they need not be kept.
      if (targets > kMaxScheduledEvents && !isUnlimited_) request.targets = {};
      targets += request.targets.size();
      bundle.requests.push_back(std::move(request));
    }
  }
  bundle.load = Capacity::loadOf(bundle.requests, !isDue(at));
  if (isUnlimited_ || admit(bundle)) submit(std::move(bundle));
}

// Over a limit, ordinary messages are refused. Over twice the limit the rest find no room either.
bool Dispatcher::admit(Bundle& bundle) {
  const char* limit = capacity_.limitPassed(bundle.load, backlog(), 1);
  if (!limit) return true;
  const auto first = std::ranges::find_if(bundle.requests, isOrdinaryRequest);
  if (first != bundle.requests.end()) {
    replies_.error(*bundle.client, first->message.address, std::string_view(limit));
  }
  refused_ += std::erase_if(bundle.requests, isOrdinaryRequest);
  bundle.load = Capacity::loadOf(bundle.requests, bundle.load.isAhead);
  if (!capacity_.limitPassed(bundle.load, backlog(), 2)) return true;
  runOutOfTurn(bundle);
  return false;
}

// An early release is better than none, but its note may not have begun. So it acts behind all that
// the engine has been given, and whatever still waits here may no longer hold anything down.
void Dispatcher::runOutOfTurn(Bundle& bundle) {
  for (OscRequest& request : bundle.requests) {
    const Urgency urgency = urgencyOf(request);
    if (urgency == Urgency::Release || urgency == Urgency::Panic) overtakenBefore_ = nextSerial_;
    const bool followsEngine = urgency == Urgency::Release && feed_.engine();
    request.frame = followsEngine ? feed_.now() + lookahead_ : kAtOnce;
  }
  // Nothing may wait for a file now, so each acts with what is at hand.
  while (!prepare(bundle)) bundle.requests[bundle.preparedCount++].job = nullptr;
  run(bundle);
}

void Dispatcher::runAfterSender(const OscCommand& command, const std::shared_ptr<Client>& client) {
  const Frame last = lastFrames_[client->sender];
  const Frame frame = last >= feed_.now() ? last : kAtOnce;
  Bundle bundle{.client = client, .frame = frame, .mustRun = true};
  bundle.requests.push_back({{}, client, frame, &replies_, &command});
  submit(std::move(bundle));
}

void Dispatcher::submit(Bundle bundle) {
  if (bundle.requests.empty()) return;
  bundle.serial = nextSerial_++;
  capacity_.add(bundle.load);
  Frame& last = lastFrames_[bundle.client->sender];
  last = std::max(last, bundle.frame);

  const QueueKey sender = queueKeyOf(*bundle.client);
  if (const auto queue = queues_.find(sender); queue != queues_.end()) {
    // A panic keeps its place in the queue, but the silence does not wait for a slow disk.
    const bool isPanic = urgencyOf(bundle.requests.front()) == Urgency::Panic;
    if (isPanic && bundle.frame == kAtOnce) feed_.panic(kAtOnce);
    queue->second.push_back(std::move(bundle));
  } else if (prepare(bundle)) {
    place(std::move(bundle));
  } else {
    queues_[sender].push_back(std::move(bundle));
    startJob(sender);
  }
}

// False if it stopped at a request that has a job.
bool Dispatcher::prepare(Bundle& bundle) {
  for (; bundle.preparedCount < bundle.requests.size(); ++bundle.preparedCount) {
    OscRequest& request = bundle.requests[bundle.preparedCount];
    // Not on arrival, since a /login may be ahead of it.
    const auto start = [&, command = request.command] {
      if (command->spec) request.client->checkRight(command->spec->needs);
      if (command->prepare) command->prepare(request);
    };
    if (!attempt(request, start)) {
      request.command = nullptr;
    } else if (request.job) {
      return false;
    }
  }
  return true;
}

void Dispatcher::startJob(QueueKey sender) {
  const auto failure = std::make_shared<std::optional<std::string>>();
  Bundle& bundle = queues_[sender].front();
  OscRequest& request = bundle.requests[bundle.preparedCount++];
  worker_.runFor(
      bundle.client.get(),
      [failure, job = std::exchange(request.job, nullptr)] {
        try {
          job();
        } catch (const std::exception& error) {
          *failure = error.what();
        }
      },
      [this, failure, sender, &request] {
        if (*failure) {
          request.command = nullptr;
          replies_.error(*request.client, request.message.address, **failure);
        }
        resume(sender);
      });
}

void Dispatcher::resume(QueueKey sender) {
  std::deque<Bundle>& queue = queues_[sender];
  while (!queue.empty()) {
    if (!prepare(queue.front())) return startJob(sender);
    Bundle bundle = std::move(queue.front());
    queue.pop_front();
    place(std::move(bundle));
  }
  queues_.erase(sender);
}

void Dispatcher::place(Bundle bundle) {
  if (bundle.frame != kAtOnce && bundle.serial < clearedBefore_) {
    // An untimed note that waited ahead of it has outlived the clearing, and needs its release.
    if (!bundle.mustRun) std::erase_if(bundle.requests, std::not_fn(isReleaseRequest));
    bundle.frame = kAtOnce;
    for (OscRequest& request : bundle.requests) request.frame = kAtOnce;
  }
  if (!isDue(bundle.frame)) {
    const Frame frame = bundle.frame;
    schedule_.emplace(frame, std::move(bundle));
    return;
  }
  runDue();
  capacity_.remove(bundle.load);
  run(bundle);
}

void Dispatcher::runDue() {
  while (!schedule_.empty() && isDue(schedule_.begin()->first)) {
    auto entry = schedule_.extract(schedule_.begin());
    capacity_.remove(entry.mapped().load);
    run(entry.mapped());
  }
}

void Dispatcher::run(Bundle& bundle) {
  const std::uint64_t outer = std::exchange(runningSerial_, bundle.serial);
  for (OscRequest& request : bundle.requests) {
    request.isOvertaken = bundle.serial < overtakenBefore_;
    if (request.command) attempt(request, [&] { request.command->run(request); });
  }
  runningSerial_ = outer;
  if (feed_.engine()) feed_.engine()->flush();
}

Frame Dispatcher::nextDue() const {
  return schedule_.empty() ? kNever : schedule_.begin()->first - lookahead_;
}

void Dispatcher::clearSchedule() {
  clearedBefore_ = std::max(clearedBefore_, runningSerial_ ? runningSerial_ : nextSerial_);
  if (queues_.empty()) lastFrames_ = {};
  for (auto& [frame, bundle] : std::exchange(schedule_, {})) {
    capacity_.remove(bundle.load);
    if (!bundle.mustRun) continue;
    bundle.requests.front().frame = kAtOnce;
    run(bundle);
  }
  if (!feed_.engine()) lastFrames_ = {};
}

}  // namespace descant
