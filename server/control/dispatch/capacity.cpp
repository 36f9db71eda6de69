#include "control/dispatch/capacity.h"

#include <algorithm>

namespace descant {
namespace {

constexpr std::size_t kMaxWaitingBytes = std::size_t{96} << 20;
constexpr std::size_t kCongestionDivisor = 16;  // streams pause at this fraction of a limit

}  // namespace

Capacity::Load Capacity::loadOf(std::span<const OscRequest> requests, bool isAhead) {
  Load load{.isAhead = isAhead};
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

void Capacity::add(const Load& load) {
  waiting_[load.isAhead].events += load.events;
  waiting_[load.isAhead].bytes += load.bytes;
}

void Capacity::remove(const Load& load) {
  waiting_[load.isAhead].events -= load.events;
  waiting_[load.isAhead].bytes -= load.bytes;
}

bool Capacity::isCongested(std::size_t backlog) const {
  const Load& due = waiting_[0];
  return due.events + backlog > kMaxScheduledEvents / kCongestionDivisor ||
         due.bytes > kMaxWaitingBytes / kCongestionDivisor;
}

const char* Capacity::limitPassed(const Load& load, std::size_t backlog, std::size_t times) const {
  const Load& waiting = waiting_[load.isAhead];
  if (waiting.events + load.events + (load.isAhead ? 0 : backlog) > times * kMaxScheduledEvents) {
    return load.isAhead ? "the schedule is full: it holds 65536 events"
                        : "the server is overloaded: it holds 65536 waiting events";
  }
  const bool isTooLarge = waiting.bytes + load.bytes > times * kMaxWaitingBytes;
  return isTooLarge ? "the schedule is full: it holds 96 MiB of messages and waves" : nullptr;
}

}  // namespace descant
