#include "control/feedback/notices.h"

#include <utility>

#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr std::size_t kMaxNoticeKeys = 4096;
constexpr std::size_t kMaxRecentNotices = 32;

}  // namespace

void Notices::once(std::string_view address, std::string_view key, std::string_view text,
                   std::shared_ptr<Client> sender) {
  const std::size_t hash = std::hash<std::string_view>()(key);
  const std::lock_guard lock(mutex_);
  if (said_.contains(hash) || !(isUnlimited_ || rate_.take())) return;
  said_.insert(hash);
  saidInOrder_.push_back(hash);
  if (saidInOrder_.size() > kMaxNoticeKeys) {
    said_.erase(saidInOrder_.front());
    saidInOrder_.pop_front();
  }
  unsent_.push_back({printable(address, 200), printable(text, 1000), std::move(sender)});
  recent_.push_back(unsent_.back().text);
  if (recent_.size() > kMaxRecentNotices) recent_.pop_front();
}

bool Notices::hasSaid(std::string_view key) const {
  const std::lock_guard lock(mutex_);
  return said_.contains(std::hash<std::string_view>()(key));
}

std::vector<Notice> Notices::take() {
  const std::lock_guard lock(mutex_);
  return std::exchange(unsent_, {});
}

std::vector<std::string> Notices::recent() const {
  const std::lock_guard lock(mutex_);
  return {recent_.begin(), recent_.end()};
}

}  // namespace descant
