#include "control/dispatch/saves.h"

#include <algorithm>

#include "protocol/bad_input.h"

namespace descant {
namespace {

constexpr std::size_t kCongestingSaves = 8;
constexpr std::size_t kMaxSavesUnderWay = 1024;

}  // namespace

void Saves::checkRoom() const {
  if (saves_.size() < kMaxSavesUnderWay) return;
  throw BadInput("{} saves are waiting for the disk already", kMaxSavesUnderWay);
}

void Saves::run(Worker& worker, const std::shared_ptr<Client>& client, std::function<void()> write,
                Done done) {
  const auto failure = std::make_shared<std::optional<std::string>>();
  const auto save = saves_.insert(saves_.end(), {client});
  worker.runFor(
      client.get(),
      [failure, write = std::move(write)] {
        try {
          write();
        } catch (const std::exception& error) {
          *failure = error.what();
        }
      },
      [this, save, failure, done = std::move(done)] {
        done(*failure);
        finish(save);
      });
}

Saves::Save* Saves::lastOf(const Client& client, Place before) {
  const auto found = std::find_if(std::reverse_iterator(before), saves_.rend(),
                                  [&](const Save& save) { return save.client.get() == &client; });
  return found == saves_.rend() ? nullptr : &*found;
}

// Saves on different workers may end in any order.
void Saves::finish(Place save) {
  auto waiting = std::move(save->waiting);
  Save* earlier = lastOf(*save->client, save);
  saves_.erase(save);
  if (earlier) return earlier->waiting.splice(earlier->waiting.end(), waiting);
  for (const auto& action : waiting) action();
}

void Saves::after(const Client& client, std::function<void()> action) {
  Save* last = lastOf(client, saves_.end());
  if (!last) return action();
  last->waiting.push_back(std::move(action));
}

bool Saves::areUnderWayFor(const Client& client) const {
  return std::ranges::any_of(saves_,
                             [&](const Save& save) { return save.client.get() == &client; });
}

bool Saves::isCongested() const { return saves_.size() >= kCongestingSaves; }

}  // namespace descant
