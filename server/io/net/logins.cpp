#include "io/net/logins.h"

#include <crypt.h>
#include <fmt/ranges.h>
#include <sys/random.h>

#include <algorithm>

#include "io/net/network_config.h"
#include "protocol/bad_input.h"

namespace descant {
namespace {

constexpr int kTriesAtOnce = 5, kSecondsToNextTry = 10;
constexpr std::size_t kMostTryingAddresses = 4096;
constexpr std::size_t kMostKeptLogins = 64;

// In a time that does not tell where they differ.
bool isSameSecret(std::string_view one, std::string_view other) {
  if (one.size() != other.size()) return false;
  unsigned difference = 0;
  for (std::size_t n = 0; n < one.size(); ++n) difference |= one[n] ^ other[n];
  return difference == 0;
}

// Empty if the setting is none that crypt knows.
std::string hashWith(const std::string& password, const std::string& setting) {
  const auto work = std::make_unique<crypt_data>();
  const char* hash = crypt_rn(password.c_str(), setting.c_str(), work.get(), sizeof(crypt_data));
  return hash != nullptr ? hash : "";
}

}  // namespace

void checkPasswordHash(const std::string& hash) {
  if (hash.empty()) return;
  if (!hash.starts_with('$') || hashWith("", hash).size() != hash.size()) {
    throw BadInput("is no hash of a password; `descantctl password` writes one");
  }
}

Right Logins::rightOf(const Endpoint& remote, bool isLoggedIn) const {
  if (isLoggedIn || remote.isLoopback()) return Right::Manage;
  return hasPassword() ? Right::Play : Right::Save;
}

std::string Logins::explainRefusal() const {
  if (!hasPassword()) {
    return "another machine needs a password for this; set one with `descantctl password` where "
           "Descant runs";
  }
  return "this needs the password: log in on the panel, or send /login over TCP or a WebSocket";
}

void Logins::countTry(const Endpoint& remote) {
  if (!hasPassword()) throw BadInput("no password is set; `descantctl password` sets one");
  const Endpoint address = remote.withPort(0);
  if (tries_.size() == kMostTryingAddresses && !tries_.contains(address)) {
    tries_.erase(
        std::ranges::min_element(tries_, {}, [](const auto& one) { return one.second.last; }));
  }
  Tries& tries =
      tries_.try_emplace(address, Tries{{kTriesAtOnce, 1.0 / kSecondsToNextTry}}).first->second;
  tries.last = ++lastTry_;
  if (!tries.limit.take()) throw BadInput("too many tries; wait {} seconds", kSecondsToNextTry);
}

bool Logins::isPassword(const std::string& given) const {
  return hasPassword() && given.find('\0') == std::string::npos &&
         isSameSecret(hashWith(given, hash_), hash_);
}

std::shared_ptr<const Login> Logins::logIn(const Endpoint& remote) {
  tries_.erase(remote.withPort(0));
  std::array<std::uint8_t, 24> bytes{};
  if (getrandom(bytes.data(), bytes.size(), 0) != std::ssize(bytes)) {
    throw BadInput("the system has no random numbers to give");
  }
  return std::make_shared<Login>(Login{fmt::format("{:02x}", fmt::join(bytes, ""))});
}

void Logins::keep(std::shared_ptr<const Login> login) {
  if (kept_.size() == kMostKeptLogins) kept_.pop_front();
  kept_.push_back(std::move(login));
}

std::weak_ptr<const Login> Logins::find(std::string_view token) const {
  const auto found = std::ranges::find_if(
      kept_, [&](const auto& login) { return isSameSecret(login->token, token); });
  return found == kept_.end() ? nullptr : *found;
}

void Logins::logOut(std::string_view token) { std::erase(kept_, find(token).lock()); }

}  // namespace descant
