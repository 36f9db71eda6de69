#include "control/dispatch/replies.h"

#include <fmt/core.h>

#include "engine/engine_handle.h"
#include "protocol/text/text.h"

namespace descant {

Replies::Replies(std::function<void(const std::string&)> log, bool isOffline)
    : log_(std::move(log)), isOffline_(isOffline) {}

void Replies::attach(EngineHandle* engine) {
  engine_ = nullptr;
  poll();
  if (!isOffline_) engine_ = engine;
}

bool Replies::hasCome(Frame frame) const {
  return frame == kAtOnce || !engine_ || frame < engine_->now();
}

void Replies::at(Frame frame, std::function<void()> action) {
  if (!hasCome(frame)) {
    deferred_.emplace(frame, std::move(action));
    return;
  }
  runDeferred();
  action();
}

void Replies::send(const std::shared_ptr<Client>& client, OscMessage message, Frame frame) {
  if (client->deferredReplies_++ > 0) frame = std::max(frame, client->lastReply_);
  client->lastReply_ = frame;
  at(frame, [client, message = std::move(message)] {
    --client->deferredReplies_;
    client->send(message);
  });
}

void Replies::sendWhenPassed(const std::shared_ptr<Client>& client, OscMessage message,
                             Frame frame) {
  if (engine_) {
    marked_.push_back({engine_->mark(frame), [this, client, message = std::move(message)] {
                         send(client, message, kAtOnce);
                       }});
  } else {
    send(client, std::move(message), frame);
  }
}

void Replies::afterReports(Frame frame, std::function<void()> action) {
  if (engine_) marked_.push_back({engine_->mark(frame), std::move(action), true});
}

void Replies::error(Client& client, std::string_view address,
                    const std::function<std::string()>& cause) {
  complain(client, "/error", address, cause);
}

void Replies::error(Client& client, std::string_view address, std::string_view cause) {
  complain(client, "/error", address, [&] { return std::string(cause); });
}

void Replies::warning(Client& client, std::string_view address, std::string_view text) {
  complain(client, "/warning", address, [&] { return std::string(text); });
}

void Replies::complain(Client& client, const char* kind, std::string_view address,
                       const std::function<std::string()>& text) {
  if (!isOffline_ && !(client.errors_.take() && complaints_.take())) return;
  const std::string shownAddress = printable(address, 200);
  const std::string shownText = printable(text(), 1000);
  if (log_ && !isOffline_ && logLines_.take()) {
    log_(fmt::format("{}: {}: {}", client.name(), shownAddress, shownText));
  }
  client.send({kind, {shownAddress, shownText}});
}

void Replies::runDeferred() {
  while (!deferred_.empty() && hasCome(deferred_.begin()->first)) {
    deferred_.extract(deferred_.begin()).mapped()();
  }
}

void Replies::poll() {
  runDeferred();
  while (!marked_.empty() && (!engine_ || engine_->hasPassed(marked_.front().mark))) {
    if (engine_ && marked_.front().needsAnotherPoll) {
      for (Marked& each : marked_) each.needsAnotherPoll &= !engine_->hasPassed(each.mark);
      return;
    }
    const Marked passed = std::move(marked_.front());
    marked_.pop_front();
    passed.action();
  }
}

}  // namespace descant
