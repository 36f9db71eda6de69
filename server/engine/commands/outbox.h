// Commands on their way to the engine, and the owner of what they point to. Control thread.
#pragma once

#include <deque>
#include <memory>
#include <unordered_map>
#include <vector>

#include "engine/commands/mailbox.h"

namespace descant {

class Outbox {
 public:
  explicit Outbox(Mailbox& mailbox) : mailbox_(mailbox) {}
  ~Outbox();

  // Each keeps its object until the engine has let go of it. Null stays null.
  const Patch* keep(const std::shared_ptr<const Patch>& patch);
  template <class T>
  T* keep(std::unique_ptr<T> object) {
    T* const pointer = object.get();
    if (pointer != nullptr) others_.push_back(std::move(object));
    return pointer;
  }

  void send(const Command& command);
  std::uint64_t mark(Frame frame);
  void flush();
  std::size_t backlog() const { return commands_.size(); }
  void collect();

 private:
  Mailbox& mailbox_;
  std::deque<Command> commands_;
  std::deque<std::size_t> flushes_;  // the sizes of the flushes that commands_ starts with
  std::size_t unflushed_ = 0;
  std::vector<Command> outgoing_;
  std::uint64_t lastMark_ = 0;
  Frame lastMarkFrame_ = kAtOnce;
  std::unordered_map<const Patch*, std::shared_ptr<const Patch>> patches_;
  std::vector<std::unique_ptr<const RefCounted>> others_;
};

}  // namespace descant
