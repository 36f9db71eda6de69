#include "control/files/presets/program_map.h"

#include "control/files/dx7/dx7_bank.h"
#include "control/files/presets/preset_file.h"
#include "control/model/values.h"
#include "protocol/osc/arguments.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr int kDrumBank = -1;

// The banks that are the files in dx7/. Controller 0 is 70 to 77, which no standard uses.
constexpr int kFirstDx7Bank = 70 * 128, kDx7Banks = 8 * 128;

}  // namespace

ProgramMap ProgramMap::read(const Folders& folders) {
  ProgramMap bank;
  bank.folders_ = folders;
  for (const auto& path : {folders.factory / "bank.toml", folders.state / "bank.toml"}) {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(path, ignored)) continue;
    bank.add(path);
  }
  return bank;
}

void ProgramMap::add(const std::filesystem::path& file) {
  const Document document(readFile(file, kMaxPresetBytes), file.string());
  for (const DocumentNode& node : document.root().table()) {
    document.at(node, [&] {
      const std::string name = node.name();
      if (name == "programs" || name == "drums") {
        addTable(document, node, name == "drums" ? kDrumBank : 0);
      } else if (name == "banks") {
        for (const DocumentNode& table : node.table()) {
          document.at(table,
                      [&] { addTable(document, table, toWhole(table.key, 0, 16383, "a bank")); });
        }
      } else if (name != "format") {
        throw BadInput("a bank has [programs], [drums] and [banks.N], but no '{}'",
                       printable(node.key));
      }
    });
  }
}

void ProgramMap::addTable(const Document& document, const DocumentNode& table, int bank) {
  for (const DocumentNode& node : table.table()) {
    document.at(node, [&] {
      const std::size_t dash = node.key.find('-', 1);
      const int first = toWhole(node.key.substr(0, dash), 0, 127, "a program");
      const int last = dash == std::string::npos
                           ? first
                           : toWhole(node.key.substr(dash + 1), first, 127, "a range's end");
      const std::string preset = toText(node.scalar());
      checkPresetName(preset);
      const bool walks = preset.find('/') == preset.size() - 1;
      for (int program = first; program <= last; ++program) {
        presets_[{bank, program}] = walks ? preset + std::to_string(program - first + 1) : preset;
      }
    });
  }
}

std::optional<std::string> ProgramMap::dx7VoiceOf(const MidiProgram& program) const {
  const int number = program.bank - kFirstDx7Bank;
  if (number < 0 || number >= kDx7Banks) return std::nullopt;
  const std::vector<std::string> banks = folders_.list(kDx7Files);
  if (number >= std::ssize(banks)) return std::nullopt;
  return fmt::format("{}/{}", banks[number], program.number + 1);
}

std::optional<std::string> ProgramMap::presetOf(const MidiProgram& program) const {
  if (!presets_.contains({program.bank, program.number})) {
    if (auto voice = dx7VoiceOf(program)) return voice;
  }
  const bool hasOwnEntry = program.isDrumBank && presets_.contains({program.bank, program.number});
  auto found =
      presets_.find({program.isDrums && !hasOwnEntry ? kDrumBank : program.bank, program.number});
  if (found == presets_.end()) {
    found = presets_.find(program.isDrums ? std::pair(kDrumBank, 0) : std::pair(0, program.number));
  }
  if (found == presets_.end()) return std::nullopt;
  return found->second;
}

}  // namespace descant
