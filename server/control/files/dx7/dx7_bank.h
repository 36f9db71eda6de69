// The files in dx7/, and the names of their voices: BANK/NUMBER or BANK/NAME. Any thread.
#pragma once

#include "control/files/folders.h"
#include "protocol/midi/dx7_dump.h"

namespace descant {

inline constexpr std::size_t kMaxDx7BankBytes = std::size_t{4} << 20;

inline bool isDx7VoiceName(std::string_view name) {
  return name.find('/') != std::string_view::npos;
}

// As checkName(), but a DX7's voice may have anything after its bank's slash.
void checkPresetName(std::string_view name);

struct Dx7Bank {
  // From 0. A number, which counts from 1, wins over a name, and the exact letter case over
  // another.
  std::optional<std::size_t> find(std::string_view voice) const;
  std::vector<std::string> names() const;

  std::string name;
  std::vector<Dx7Voice> voices;       // at least one
  std::vector<std::string> warnings;  // with the file's path
};

// Slow. Nothing if there is no such file. Throws BadInput if it is no bank.
std::optional<Dx7Bank> findDx7Bank(const Folders& folders, std::string_view name);
// The same, but throws BadInput instead.
Dx7Bank readDx7Bank(const Folders& folders, std::string_view name);
Dx7Bank readDx7BankFile(const std::filesystem::path& path);

// Slow. Throws BadInput with the reason why there is no such voice.
[[noreturn]] void failAsUnknownDx7Voice(const Folders& folders, std::string_view name);

}  // namespace descant
