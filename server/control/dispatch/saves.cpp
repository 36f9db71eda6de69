#include "control/dispatch/saves.h"

#include "protocol/bad_input.h"

namespace descant {
namespace {

constexpr std::size_t kCongestingSaves = 8;
constexpr std::size_t kMaxSavesUnderWay = 1024;

}  // namespace

void Saves::checkRoom() const {
  if (clients_.size() < kMaxSavesUnderWay) return;
  throw BadInput("{} saves are waiting for the disk already", kMaxSavesUnderWay);
}

void Saves::run(const std::shared_ptr<Client>& client, std::function<void()> write, Done done) {
  const auto failure = std::make_shared<std::optional<std::string>>();
  const auto entry = clients_.insert(client.get());
  worker_.run(
      [failure, write = std::move(write)] {
        try {
          write();
        } catch (const std::exception& error) {
          *failure = error.what();
        }
      },
      // It holds the client, lest another take its address meanwhile.
      [this, client, entry, failure, done = std::move(done)] {
        clients_.erase(entry);
        done(*failure);
      });
}

bool Saves::isCongested() const { return clients_.size() >= kCongestingSaves; }

}  // namespace descant
