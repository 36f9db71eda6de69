#include "control/dispatch/dispatcher.h"

#include <utility>

#include "engine/player.h"
#include "protocol/bad_input.h"

namespace descant {
namespace {

constexpr std::size_t kMaxHeldBytes = std::size_t{96} << 20;
constexpr std::size_t kCongestionDivisor = 16;  // streams pause at this fraction of a limit

bool isVitalRequest(const OscRequest& request) {
  try {
    return request.command->isVital && request.command->isVital(request);
  } catch (const BadInput&) {
    return false;
  }
}

// Of a note or a pedal.
bool isReleaseRequest(const OscRequest& request) {
  if (!request.command) return false;
  return (request.command->isForPart || request.command->address == "/midi") &&
         isVitalRequest(request);
}

}  // namespace

Dispatcher::Dispatcher(const AddressBook& book, Stage& stage, Replies& replies, Worker& worker,
                       bool isUnlimited)
    : book_(book), stage_(stage), replies_(replies), worker_(worker), isUnlimited_(isUnlimited) {}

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

Dispatcher::Load Dispatcher::loadOf(const std::vector<OscRequest>& requests) {
  Load load;
  for (const OscRequest& request : requests) {
    load.events += std::max<std::size_t>(request.targets.size(), 1);
    load.bytes += request.message.address.size() + request.command->preparedBytes;
    for (const OscValue& value : request.arguments()) {
      load.bytes += sizeof value;
      if (const auto* text = std::get_if<std::string>(&value)) load.bytes += text->size();
      if (const auto* blob = std::get_if<OscBlob>(&value)) load.bytes += blob->size();
    }
  }
  return load;
}

bool Dispatcher::isDue(Frame frame) const { return frame - lookahead_ <= stage_.now(); }

std::size_t Dispatcher::backlog() const {
  return replies_.size() + (stage_.player() ? stage_.player()->backlog() : 0);
}

bool Dispatcher::isCongested() const {
  return loads_[0].events + backlog() > kMaxScheduledEvents / kCongestionDivisor ||
         loads_[0].bytes > kMaxHeldBytes / kCongestionDivisor;
}

void Dispatcher::receive(std::vector<OscMessage> bundle, Frame at,
                         const std::shared_ptr<Client>& client) {
  if (!stage_.player()) at = kAtOnce;
  Batch batch{.client = client, .frame = at, .isAhead = !isDue(at)};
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
  batch.load = loadOf(batch.requests);
  if (isUnlimited_ || admit(batch)) submit(std::move(batch));
}

const char* Dispatcher::limitReached(const Batch& batch, std::size_t slack) const {
  const Load& held = loads_[batch.isAhead];
  const std::size_t events = held.events + batch.load.events + (batch.isAhead ? 0 : backlog());
  if (events > slack * kMaxScheduledEvents) {
    return batch.isAhead ? "the schedule is full: it holds 65536 events"
                         : "the server is overloaded: it holds 65536 waiting events";
  }
  const bool isTooLarge = held.bytes + batch.load.bytes > slack * kMaxHeldBytes;
  return isTooLarge ? "the schedule is full: it holds 96 MiB of messages and waves" : nullptr;
}

// Over a limit only what is vital is kept. Over twice the limit that too finds no room, so it acts
// at once: an early release is better than none.
bool Dispatcher::admit(Batch& batch) {
  const char* limit = limitReached(batch, 1);
  if (!limit) return true;
  const auto first = std::find_if_not(batch.requests.begin(), batch.requests.end(), isVitalRequest);
  if (first != batch.requests.end()) {
    replies_.error(*batch.client, first->message.address, std::string_view(limit));
  }
  refused_ += std::erase_if(batch.requests, std::not_fn(isVitalRequest));
  batch.load = loadOf(batch.requests);
  if (!limitReached(batch, 2)) return true;
  for (OscRequest& request : batch.requests) request.frame = kAtOnce;
  run(batch);
  return false;
}

void Dispatcher::runAfterSource(const OscCommand& command, const std::shared_ptr<Client>& client) {
  const Frame last = lastFrames_[client->source];
  const Frame frame = last >= stage_.now() ? last : kAtOnce;
  Batch batch{.client = client, .frame = frame, .mustRun = true};
  batch.requests.push_back({{command.address}, client, frame, &replies_, &command});
  submit(std::move(batch));
}

void Dispatcher::submit(Batch batch) {
  if (batch.requests.empty()) return;
  batch.serial = nextSerial_++;
  loads_[batch.isAhead].events += batch.load.events;
  loads_[batch.isAhead].bytes += batch.load.bytes;
  Frame& last = lastFrames_[batch.client->source];
  last = std::max(last, batch.frame);

  const Sender sender = senderOf(*batch.client);
  if (const auto queue = queues_.find(sender); queue != queues_.end()) {
    // A panic keeps its place in the queue, but the silence does not wait for a slow disk.
    const bool isPanic = batch.requests.front().command->address == "/panic";
    if (isPanic && batch.frame == kAtOnce) stage_.panic(kAtOnce);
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
  worker_.run(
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
  discharge(batch);
  run(batch);
}

void Dispatcher::runDue() {
  while (!schedule_.empty() && isDue(schedule_.begin()->first)) {
    auto entry = schedule_.extract(schedule_.begin());
    discharge(entry.mapped());
    run(entry.mapped());
  }
}

void Dispatcher::run(Batch& batch) {
  const std::uint64_t outer = std::exchange(runningSerial_, batch.serial);
  for (const OscRequest& request : batch.requests) {
    if (request.command) attempt(request, [&] { request.command->run(request); });
  }
  runningSerial_ = outer;
  if (stage_.player()) stage_.player()->flush();
}

void Dispatcher::discharge(const Batch& batch) {
  loads_[batch.isAhead].events -= batch.load.events;
  loads_[batch.isAhead].bytes -= batch.load.bytes;
}

Frame Dispatcher::nextDue() const {
  return schedule_.empty() ? kNever : schedule_.begin()->first - lookahead_;
}

void Dispatcher::clearSchedule() {
  clearedBefore_ = std::max(clearedBefore_, runningSerial_ ? runningSerial_ : nextSerial_);
  if (queues_.empty()) lastFrames_ = {};
  for (auto& [frame, batch] : std::exchange(schedule_, {})) {
    discharge(batch);
    if (!batch.mustRun) continue;
    batch.requests.front().frame = kAtOnce;
    run(batch);
  }
  if (!stage_.player()) lastFrames_ = {};
}

}  // namespace descant
