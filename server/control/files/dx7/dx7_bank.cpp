#include "control/files/dx7/dx7_bank.h"

#include <charconv>

#include "control/model/values.h"
#include "protocol/bad_input.h"
#include "protocol/text/text.h"

namespace descant {

void checkPresetName(std::string_view name) { checkName(name.substr(0, name.find('/'))); }

std::optional<std::size_t> Dx7Bank::find(std::string_view voice) const {
  std::size_t number = 0;
  const char* const end = voice.data() + voice.size();
  if (std::from_chars(voice.data(), end, number).ptr == end && number - 1 < voices.size()) {
    return number - 1;
  }
  const std::size_t first = voice.find_first_not_of(' ');
  if (first == std::string_view::npos) return std::nullopt;
  voice = voice.substr(first, voice.find_last_not_of(' ') + 1 - first);
  const std::vector<std::string> all = names();
  auto found = std::ranges::find(all, voice);
  if (found == all.end()) {
    found =
        std::ranges::find(all, lowercase(voice), [](const auto& each) { return lowercase(each); });
  }
  return found == all.end() ? std::nullopt : std::optional<std::size_t>(found - all.begin());
}

std::vector<std::string> Dx7Bank::names() const {
  std::vector<std::string> all(voices.size());
  std::ranges::transform(voices, all.begin(), nameOf);
  return all;
}

Dx7Bank readDx7BankFile(const std::filesystem::path& path) {
  const std::string bytes = readFile(path, kMaxDx7BankBytes);
  auto [voices, warnings] = readDx7Dumps(asBytes(bytes));
  if (voices.empty()) {
    throw BadInput("{}: this is no DX7 bank: {}", path.string(), whyNoDx7Bank(asBytes(bytes)));
  }
  for (std::string& warning : warnings) warning.insert(0, path.string() + ": ");
  return {path.stem(), std::move(voices), std::move(warnings)};
}

std::optional<Dx7Bank> findDx7Bank(const Folders& folders, std::string_view name) {
  const auto path = folders.find(kDx7Files, name);
  return path ? std::optional(readDx7BankFile(*path)) : std::nullopt;
}

Dx7Bank readDx7Bank(const Folders& folders, std::string_view name) {
  if (auto bank = findDx7Bank(folders, name)) return std::move(*bank);
  throw BadInput("unknown DX7 bank '{}'{}", printable(name),
                 didYouMean(name, folders.list(kDx7Files)));
}

void failAsUnknownDx7Voice(const Folders& folders, std::string_view name) {
  const std::size_t slash = name.find('/');
  const Dx7Bank bank = readDx7Bank(folders, name.substr(0, slash));
  const std::string_view voice = name.substr(slash + 1);
  throw BadInput("the DX7 bank '{}' has the voices 1 to {}, and no '{}'{}", bank.name,
                 bank.voices.size(), printable(voice), didYouMean(voice, bank.names()));
}

}  // namespace descant
