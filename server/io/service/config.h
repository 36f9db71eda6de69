// The daemon's config file, as it is read.
#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "control/controller.h"
#include "control/files/folders.h"
#include "dsp/simd_path.h"
#include "io/net/network_config.h"
#include "io/service/log.h"
#include "protocol/osc/osc_message.h"

namespace descant {

struct JackConfig {
  std::string server;  // empty for $JACK_DEFAULT_SERVER, or JACK's default
  bool connect = true;
};

// Each entry is part of a port's "client:port" name, in any letter case.
struct MidiConfig {
  bool connectsHardware = true;
  std::vector<std::string> connect;
  std::vector<std::string> ignore;
  std::vector<std::string> sendTo;  // if empty, the hardware that is not ignored
};

struct PresetChoice {
  std::string name;
  std::string origin;  // "file:line" or a flag, for an error
};

struct Config {
  std::filesystem::path file;  // where it came from, if anywhere
  std::vector<std::string> warnings;
  std::map<std::string, std::vector<OscValue>> entries;  // as given, to tell what a reload changes

  std::size_t voices = 256;
  std::size_t outputs = 1;             // pairs
  std::optional<std::size_t> threads;  // none is automatic
  SimdPath simd = chooseSimdPath("auto");
  LogLevel logLevel = LogLevel::Info;
  std::filesystem::path stateDir = defaultStateFolder();
  bool savesState = false;
  std::vector<std::filesystem::path> sampleFolders;
  bool findsSamples = true;  // in the usual folders too
  std::size_t sampleMegabytes = SampleOptions{}.megabytes;
  NetworkConfig network;  // its name is also that of the JACK and ALSA clients
  JackConfig jack;
  MidiConfig midi;
  std::map<std::size_t, PresetChoice> presets;  // by part from 0; a restored state replaces them
  std::optional<PresetChoice> forcedPreset;     // for every part, also over a restored state
  std::optional<std::string> forcedSetup;       // over a restored state, and under `forcedPreset`
  SetList setList;
  std::string setListOrigin;  // "file:line", for an error
};

// Throws BadInput ("file:line: cause"). An unknown key is only a warning.
Config readConfig(const std::filesystem::path& file);

// "auto", which gives none, or a number. Throws BadInput.
std::optional<std::size_t> parseThreads(std::string_view text);
// As many as there are cores, less one for all else if there are more than two.
std::size_t automaticThreads();

// Throws BadInput unless JACK, ALSA and Zeroconf can all carry it.
void checkDaemonName(const std::string& name);

}  // namespace descant
