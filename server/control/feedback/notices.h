// Warnings that are said only once, since their cause may come with every note: in the log, and as
// /warning to subscribers.
#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "control/dispatch/client.h"

namespace descant {

struct Notice {
  std::string address;
  std::string text;
  std::shared_ptr<Client> sender;  // whose message caused it; may be null

  OscMessage message() const { return {"/warning", {address, text}}; }
};

// Any thread.
class Notices {
 public:
  explicit Notices(bool isUnlimited) : isUnlimited_(isUnlimited) {}

  // Does nothing if `key` is among the last few thousand. In a flood it is left for a later call.
  void once(std::string_view address, std::string_view key, std::string_view text,
            std::shared_ptr<Client> sender = nullptr);
  // The same, for a text that takes time to work out.
  void once(std::string_view address, std::string_view key,
            const std::function<std::string()>& text, std::shared_ptr<Client> sender = nullptr) {
    if (!hasSaid(key)) once(address, key, std::string_view(text()), std::move(sender));
  }
  bool hasSaid(std::string_view key) const;

  // Those that have yet to be sent.
  std::vector<Notice> take();
  // The last few, oldest first.
  std::vector<std::string> recent() const;

 private:
  bool isUnlimited_;
  mutable std::mutex mutex_;
  std::unordered_set<std::size_t> said_;  // hashes of keys
  std::deque<std::size_t> saidInOrder_;
  std::vector<Notice> unsent_;
  std::deque<std::string> recent_;
  RateLimit rate_{200, 2};
};

}  // namespace descant
