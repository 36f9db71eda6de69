// Which preset each MIDI program plays.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "control/files/document.h"
#include "control/files/folders.h"

namespace descant {

struct MidiProgram {
  bool isDrums = false;
  int bank = 0;  // 128 times controller 0, plus controller 32
  int number = 0;
  bool isDrumBank = false;  // then an entry for the bank wins over the drums
};

class ProgramMap {
 public:
  // The factory's bank.toml, then the state folder's. Either may be absent. Throws BadInput.
  static ProgramMap read(const Folders& folders);

  // Throws BadInput unless the file is one.
  static void check(const std::filesystem::path& file) { ProgramMap().add(file); }

  std::optional<std::string> presetOf(const MidiProgram& program) const;

 private:
  std::optional<std::string> dx7VoiceOf(const MidiProgram& program) const;
  void add(const std::filesystem::path& file);
  void addTable(const Document& document, const DocumentNode& table, int bank);

  std::map<std::pair<int, int>, std::string> presets_;  // by bank and program
  Folders folders_;
};

}  // namespace descant
