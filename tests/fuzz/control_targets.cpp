#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>

#include "control/files/dx7/dx7_preset.h"
#include "control/files/presets/favourites.h"
#include "control/files/presets/program_map.h"
#include "control/files/samples/sample_file.h"
#include "control/files/state/state_file.h"
#include "control/files/waves/wave_file.h"
#include "control/midi/midi_reader.h"
#include "control/offline.h"
#include "protocol/byte_reader.h"
#include "support/dx7_examples.h"
#include "target.h"

namespace descant::fuzz {
namespace {

constexpr std::string_view kPresetSeed = R"(format = 1
description = "A \"tine\""
algorithm = 7
fx.1.type = "chorus"
[op.a]
wave = "sequence"
sequence.steps = [["sine", 6], ["square", 5]]
unison = { voices = 3, detune = 0.002 }
reverse = true
[lfo.1]
steps = [1, 0, -0.5]
[dock.op.a.index]
mode = "sum"
lfo.1 = 0
env.2 = { depth = 1, mode = "scale", slaves = ["lfo/1"] }
[kit]
36 = "bd"
a2 = { preset = "lt", pitch = 3, choke = 1 }
)";

constexpr std::string_view kWavesSeed = R"(format = 1
op.d.wave = "glass"
wave.glass = { partials = [[1, 1], [9, 0.1, 0.25]], window = "cosine" }
wave.soft = { series = "saw", count = 8 }
)";

std::string stateSeed() {
  std::string text = R"(format = 1
tempo = 90
wave.soft = { series = "saw", count = 8 }
[part.2]
preset = "mine"
"midi/channel" = 3
controllers = [[74, "filter/1/cutoff"]]
sound = { gain = 0.5, op.a.wave = "soft", dock.pan.wheel = 1 }
tuning.files = ["a.scl"]
tuning.notes = [nan)";
  for (int key = 1; key < 128; ++key) text += ",6";
  return text + "]\n";
}

constexpr std::string_view kSetupSeed = R"(format = 2
setup = "gig"
bus.1.fx.2 = { type = "echo", sync = 0.5 }
[part.3]
preset = "pad"
"midi/transpose" = -12
mixer = { level = 0.5, mute = true, send.4 = 1, output = 2 }
)";

// Every name exists, and no file is read.
const PresetLookup kAnySources = {.wave = [](const std::string&) { return NamedWave{}; },
                                  .kitMember = [](const std::string&) { return KitEntry(); },
                                  .preset = [](const std::string&) { return Preset(); }};

void fuzzPreset(std::string_view input) {
  Document document(input, "preset", kPresetFormat);
  const Preset preset = readPresetFile(document, kAnySources);
  const std::string saved = writePresetFile(preset);
  try {
    Document again(saved, "saved", kPresetFormat);
    require(writePresetFile(readPresetFile(again, kAnySources)) == saved,
            "a preset changed by being saved");
  } catch (const BadInput& error) {
    require(false, error.what());
  }
}

void fuzzState(std::string_view input) {
  Document document(input, "state", kStateFormat);
  require(!writeStateFile(*readStateFile(document, kAnySources).model).empty(), "nothing to save");
}

std::string asFile(std::string_view input) {
  static const int file = memfd_create("input", MFD_CLOEXEC);
  require(ftruncate(file, 0) == 0 &&
              pwrite(file, input.data(), input.size(), 0) == static_cast<ssize_t>(input.size()),
          "the input could not be stored");
  return "/proc/self/fd/" + std::to_string(file);
}

void fuzzSample(std::string_view input) {
  const std::string path = asFile(input);
  const SampleFile file =
      inspectSampleFile(path, versionOfFile(path).value_or(FileVersion{}), 1 << 20);
  if (!file.isPlayable()) throw BadInput("{}", file.fault);
  const std::vector<float> values = decodeSampleFile(file).values;
  const SampleLoop loop = file.format.loop.value_or(SampleLoop{0, 1});
  require(values.size() == file.format.frames * file.format.channels &&
              std::ranges::all_of(values, [](float x) { return std::isfinite(x); }) &&
              loop.start < loop.end && loop.end <= file.format.frames,
          "a sample does not fit its format");
}

void fuzzBank(std::string_view input) { ProgramMap::check(asFile(input)); }

void fuzzFavourites(std::string_view input) { readFavourites(asFile(input)); }

class MidiSender : public Client {
 public:
  void send(const OscMessage&) override {}
  std::string name() const override { return "keyboard"; }
};

void fuzzSysex(std::string_view input) {
  static const ControllerOptions kOptions;
  std::string bytes(input);
  bytes += "\x90\x3C\x40";
  MidiReader reader(kOptions, [](const MidiMessage&) { return false; });
  const MidiSteps steps = reader.read(asBytes(bytes), std::make_shared<MidiSender>());
  const auto* last = steps.empty() ? nullptr : std::get_if<MidiMessage>(&steps.back());
  require(last != nullptr && *last == MidiMessage{0x90, 0x3C, 0x40}, "a later message was lost");
  for (const MidiStep& step : steps) {
    const auto* setting = std::get_if<MidiSetting>(&step);
    require(setting == nullptr || std::abs(setting->value) < 128, "a setting is out of range");
  }
}

// Through the controller and the engine, for what no parser shows: Dirt's keys, and MIDI's meaning.
void fuzzPlaying(std::string_view input) {
  const Score score(std::string(input), "score");
  const auto checkSound = [](std::span<const float* const> channels, std::size_t frames) {
    require(
        std::all_of(channels[0], channels[0] + frames, [](float x) { return std::isfinite(x); }),
        "the sound is not finite");
  };
  playOffline({&score, 1},
              {.engine = {.voices = 8, .simd = availableSimdPaths().front()},
               .duration = 0.01,
               .folders = {"/dev/null/state", "/dev/null/factory"}},
              {checkSound, [](const OscMessage&) {}});
}

void fuzzWave(std::string_view input) {
  const WaveFrames frames = readWaveFrames(asFile(input));
  const std::vector<double>& cycle = frames.samples;
  require(frames.count() * frames.length == cycle.size() && frames.count() <= 256,
          "the frames do not fit the samples");
  require(
      cycle.size() >= 2 && std::ranges::all_of(cycle, [](double x) { return std::isfinite(x); }),
      "a cycle is empty or not finite");
}

void fuzzDx7(std::string_view input) {
  const std::vector<Dx7Voice> voices = readDx7Dumps(asBytes(input)).voices;
  if (voices.empty()) return require(!whyNoDx7Bank(asBytes(input)).empty(), "there is no reason");
  const Preset preset = presetOfDx7Voice(voices.back());
  const std::string dump = dx7VoiceDump(dx7VoiceOf(preset, ""));
  const Dx7Dumps again = readDx7Dumps(asBytes(dump));
  require(again.warnings.empty() && presetOfDx7Voice(again.voices.at(0)).values == preset.values,
          "an exported voice differs");
}

}  // namespace

std::vector<Target> controlTargets() {
  using namespace std::string_literals;
  const std::string wav =
      "RIFF\x2C\0\0\0WAVEfmt \x10\0\0\0\1\0\1\0\x80\xBB\0\0\0\x77\1\0\2\0\x10\0"
      "data\x08\0\0\0\0\0\0\x40\0\0\0\xC0"s;
  const std::string serum = wav.substr(0, 36) + "clm \6\0\0\0<!>2 0"s + wav.substr(36);
  const std::string surge = wav.substr(0, 36) + "srge\x08\0\0\0\1\0\0\0\2\0\0\0"s + wav.substr(36);
  const std::string wt = "vawt\2\0\0\0\2\0\4\0\0\0\0\x40\0\0\0\xC0"s;
  const std::string aiff =
      "FORM\0\0\0\x36"
      "AIFFCOMM\0\0\0\x12\0\1\0\0\0\4\0\x10\x40\x0E\xBB\x80\0\0\0\0\0\0"
      "SSND\0\0\0\x10\0\0\0\0\0\0\0\0\0\0\x40\0\0\0\xC0\0"s;
  const std::vector<double> cycle(waveCycleSize("a.wavetable"), 0.5);
  return {
      {"preset", fuzzPreset, {std::string(kPresetSeed), std::string(kWavesSeed)}, 500},
      {"dx7", fuzzDx7, {test::bankDump(), test::packedVoice(3), dx7VoiceDump({})}, 500},
      {"sample", fuzzSample, {wav, aiff}, 300},
      {"bank", fuzzBank, {"format = 1\n[drums]\n0-7 = 'a'\n[banks.3]\n1 = 'rom/'\n"}, 300},
      {"favourites", fuzzFavourites, {"format = 1\npresets = ['a', 'rom/3']\n"}, 200},
      {"sysex",
       fuzzSysex,
       {"\xF0\x41\x10\x42\x12\x40\0\x7F\0\x41\xF7\xB1\0\x78\xC1\1"s,
        "\xF0\x43\x10\x4C\x08\2\7\1\xF7\xF0\x7F\0\4\1\0\x40\xF7"s,
        "\xF0\x7F\0\x08\7\0\0\2\x3C\x3D\0\0\x3E\x7F\x7F\x7F\xF7"s,
        "\xF0\x7E\0\x08\x08\3\x7F\x7F@@@@@@@@@@@@\xF7"s}},
      {"playing",
       fuzzPlaying,
       {"0 /dirt/play s init n 3 cutoff 900 resonance 0.5 shape 0.9 speed 2 cps 1 cycle 2\n",
        "0 /arp/mode up\n0 /midi 176 101 0 100 6 6 3 84 60 145 60 99 250 248 242 9 9 251 248\n"},
       60},
      {"state", fuzzState, {stateSeed(), std::string(kSetupSeed)}, 200},
      {"wave",
       fuzzWave,
       {wav, serum, surge, wt, std::string(asText(encodeWaveCycle(cycle, "a.wavetable")))},
       500},
  };
}

}  // namespace descant::fuzz
