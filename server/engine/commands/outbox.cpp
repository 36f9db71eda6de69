#include "engine/commands/outbox.h"

#include <algorithm>

namespace descant {

Outbox::~Outbox() {
  for (const Command& command : commands_) dropReferences(command.action);
}

const Patch* Outbox::keep(const std::shared_ptr<const Patch>& patch) {
  if (patch) patches_.try_emplace(patch.get(), patch);
  return patch.get();
}

void Outbox::send(const Command& command) {
  forEachReferenced(command.action, [](const RefCounted& object) { object.addReference(); });
  commands_.push_back(command);
  ++unflushed_;
}

std::uint64_t Outbox::mark(Frame frame) {
  lastMarkFrame_ = std::max(lastMarkFrame_, frame);
  send({{lastMarkFrame_}, Marker{++lastMark_}});
  return lastMark_;
}

void Outbox::flush() {
  if (unflushed_ > 0) flushes_.push_back(std::exchange(unflushed_, 0));
  while (!flushes_.empty()) {
    std::size_t count = std::min(flushes_.front(), Mailbox::kCommands);
    if (count > mailbox_.commands.write_available()) return;

    // One that is larger than the queue is cut, but not between a note and what belongs to it.
    const auto isStaged = [](const Action& action) {
      return std::holds_alternative<Override>(action) ||
             std::holds_alternative<NoteAttachment>(action);
    };
    while (count > 1 && isStaged(commands_[count - 1].action)) --count;

    const auto end = commands_.begin() + static_cast<std::ptrdiff_t>(count);
    outgoing_.assign(commands_.begin(), end);
    commands_.erase(commands_.begin(), end);
    mailbox_.commands.push(outgoing_.data(), count);
    if ((flushes_.front() -= count) == 0) flushes_.pop_front();
  }
}

void Outbox::collect() {
  std::erase_if(others_, [](const auto& object) { return !object->isReferenced(); });

  // A kit's drums may ring on after the kit has gone.
  std::vector<std::shared_ptr<const Patch>> ringing;
  std::erase_if(patches_, [&](const auto& entry) {
    if (entry.first->isReferenced()) return false;
    for (const KitKey& key : entry.first->sound.kit) {
      if (key.patch && key.patch->isReferenced()) ringing.push_back(key.patch);
    }
    return true;
  });
  for (const auto& patch : ringing) keep(patch);
}

}  // namespace descant
