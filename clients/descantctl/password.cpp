#include <crypt.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdlib>
#include <iostream>
#include <memory>

#include "commands.h"
#include "config_edit.h"
#include "protocol/bad_input.h"
#include "protocol/text/atomic_save.h"
#include "protocol/text/config_path.h"
#include "protocol/text/text.h"

namespace descant::ctl {
namespace {

constexpr std::size_t kMaxConfigBytes = 1 << 20;
constexpr std::size_t kShortestPassword = 6, kLongestPassword = 256;

std::string askForPassword() {
  std::string password;
  if (isatty(STDIN_FILENO) != 0) {
    const auto ask = [](const char* prompt) {
      const char* typed = getpass(prompt);
      return std::string(typed != nullptr ? typed : "");
    };
    password = ask("New password: ");
    if (ask("The same again: ") != password)
      throw BadInput("the two differ, so nothing has changed");
  } else {
    std::getline(std::cin, password);
    if (password.ends_with('\r')) password.pop_back();
  }
  if (password.size() < kShortestPassword || password.size() > kLongestPassword ||
      printable(password, kLongestPassword) != password) {
    throw BadInput("a password has {} to {} bytes of plain text", kShortestPassword,
                   kLongestPassword);
  }
  return password;
}

// By the system's preferred method, with a random salt.
std::string hashOfPassword(const std::string& password) {
  const auto work = std::make_unique<crypt_data>();
  const char* setting = crypt_gensalt(nullptr, 0, nullptr, 0);
  const char* hash = setting != nullptr
                         ? crypt_rn(password.c_str(), setting, work.get(), sizeof(crypt_data))
                         : nullptr;
  if (hash == nullptr) throw BadInput("this system cannot hash a password");
  return hash;
}

void replaceKeepingOwner(const std::filesystem::path& file, const std::string& text) {
  struct stat before {};
  const bool isKnown = stat(file.c_str(), &before) == 0;
  saveAtomically(file, text, Backup::None);
  if (isKnown && (chmod(file.c_str(), before.st_mode) != 0 ||
                  (geteuid() == 0 && chown(file.c_str(), before.st_uid, before.st_gid) != 0))) {
    throw BadInput("{}: the password is set, but the file has other permissions now",
                   file.string());
  }
}

bool reloadService(const std::filesystem::path& file) {
  std::error_code ignored;
  return equivalent(file, kSystemConfig, ignored) &&
         std::system(
             "systemctl is-active --quiet descant 2>/dev/null && systemctl reload descant") == 0;
}

}  // namespace

int setPassword(const std::string& file) {
  const std::optional<std::filesystem::path> found = file.empty() ? findConfig() : file;
  if (!found)
    throw BadInput("there is no config here; name the one that descantd was started with");
  const std::string name = found->string();
  ConfigText config(decodeText(readFile(*found, kMaxConfigBytes), name), name);
  const std::filesystem::path path = canonical(*found);
  if (access(path.parent_path().c_str(), W_OK) != 0) {
    throw BadInput("{}: it cannot be written; try with sudo", name);
  }

  config.setInNetwork("password_hash", fmt::format("\"{}\"", hashOfPassword(askForPassword())));
  if (config.listensOnlyToItself()) config.setInNetwork("listen", R"(["0.0.0.0"])");
  replaceKeepingOwner(path, config.text());

  fmt::print("The password is set in {}, and other machines may connect.\n", name);
  if (!reloadService(path)) std::puts("Restart or reload descantd for it to take effect.");
  std::puts("It guards the panel, saves and files. Anyone on the network can still play and edit.");
  return Success;
}

}  // namespace descant::ctl
