// descantd's command line.
#include <CLI/CLI.hpp>
#include <csignal>

#include "io/files/render.h"
#include "io/service/bench.h"
#include "io/service/reload.h"
#include "io/service/service.h"
#include "protocol/bad_input.h"
#include "protocol/text/config_path.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr int kBadInputStatus = 2;

// Every value is taken as text, as CLI11 would read 010 as eight and "nan" as a number.
class Flags {
 public:
  explicit Flags(CLI::App& command) : command_(command) {}

  CLI::Option* add(const char* name, const char* type, const char* help) {
    return command_.add_option(name, CLI::callback_t(), help)->type_name(type)->take_last();
  }

  void addSwitch(const char* name, const std::string& help) { command_.add_flag(name, help); }

  bool isGiven(const char* name) const { return command_.count(name) > 0; }
  const std::vector<std::string>& all(const char* name) const {
    return command_.get_option(name)->results();
  }

  // Passes each value of the flag to `use`, whose complaint gets the flag's name.
  void read(const char* name, const std::function<void(const std::string&)>& use) const {
    try {
      for (const std::string& value : all(name)) {
        if (value.empty()) throw BadInput("cannot be empty");
        use(value);
      }
    } catch (const BadInput& error) {
      throw BadInput("{}: {}", name, error.what());
    }
  }

  template <class Number>
  void read(const char* name, Number& target, std::int64_t lowest, std::int64_t highest) const {
    read(name, [&](const std::string& text) {
      const auto number = parseNumber(text);
      if (!number || *number != std::floor(*number) || *number < lowest || *number > highest) {
        throw BadInput("'{}' is not a whole number from {} to {}", printable(text), lowest,
                       highest);
      }
      target = static_cast<Number>(*number);
    });
  }

 private:
  CLI::App& command_;
};

void addSimdFlag(Flags& flags) {
  flags.add("--simd", "PATH", "auto, avx512, avx2, sse4, neon or scalar (auto)");
}

// For a command that uses all its threads all the time.
void readEngineFlags(const Flags& flags, EngineSettings& engine) {
  engine.simd = chooseSimdPath("auto");
  flags.read("--rate", engine.rate, 8000, 384000);
  flags.read("--simd", [&](const auto& text) { engine.simd = chooseSimdPath(text); });
  flags.read("--threads", [&](const auto& text) {
    engine.threads = parseThreads(text).value_or(automaticThreads());
  });
}

void addSoundFlags(Flags& flags) {
  flags.add("--preset", "NAME", "Start every part with this sound");
  flags.add("--setup", "NAME", "Start with this set-up");
  flags.add("--samples", "DIR", "A folder of sample sets; may be repeated")->take_all();
  flags.add("--sample-memory", "MB", "The most that loaded samples may take (384)");
  flags.add("--outputs", "N", "Pairs of outputs, up to 16 (1)");
  flags.add("--voices", "N", "Notes that can sound at once (256)");
  addSimdFlag(flags);
}

std::vector<std::filesystem::path> sampleFoldersFrom(const Flags& flags) {
  std::vector<std::filesystem::path> folders;
  flags.read("--samples", [&](const auto& text) {
    std::error_code error;
    const std::filesystem::directory_iterator listing(text, error);
    if (error)
      throw BadInput("{}: cannot read this folder: {}", printable(text, 400), error.message());
    folders.push_back(std::filesystem::absolute(text));
  });
  return folders;
}

void addStateFlag(Flags& flags) {
  flags.add("--state-dir", "DIR", "Your presets, set-ups, waves, samples, tunings and recordings");
}

void declareDaemon(CLI::App& command) {
  Flags flags(command);
  flags.add("--config", "FILE", "Instead of ~/.config/descant/descant.toml or /etc/descant's");
  flags.add("--listen", "ADDRESS", "Where to take OSC; may be repeated (localhost)")->take_all();
  flags.add("--port", "N", "For UDP, TCP and HTTP (7770)");
  flags.add("--name", "NAME", "For JACK, ALSA and Zeroconf (descant)");
  flags.add("--jack-server", "NAME", "The JACK server to wait for");
  addStateFlag(flags);
  addSoundFlags(flags);
  flags.add("--threads", "N",
            "Cores to render on; auto takes more when the load calls for it (auto)");
  flags.add("--log-level", "LEVEL", "trace, debug, info, warning, error or off (info)");
  flags.addSwitch("--no-connect", "Do not connect the outputs to the sound card");
  flags.addSwitch("--dirt", "Also listen on UDP 57120, where Tidal and Strudel send");
  flags.addSwitch("--check-config", "Test the config and exit");
  flags.add("--reload", "PID", "Have that daemon read its config again, and wait until it has");
  command.set_version_flag("--version", "descantd " DESCANT_VERSION);
}

Config configFrom(const Flags& flags) {
  std::optional<std::filesystem::path> file = findConfig();
  flags.read("--config", [&](const auto& text) { file = text; });
  Config config = file ? readConfig(*file) : Config{};

  if (flags.isGiven("--listen")) config.network.listen = flags.all("--listen");
  flags.read("--listen", checkListenAddress);
  flags.read("--port", config.network.port, 1, 65535);
  flags.read("--name", [&](const auto& text) { checkDaemonName(config.network.name = text); });
  flags.read("--jack-server", [&](const auto& text) { config.jack.server = text; });
  flags.read("--state-dir", [&](const auto& text) { config.stateDir = text; });
  flags.read("--preset", [&](const auto& text) { config.forcedPreset = {text, "--preset"}; });
  flags.read("--setup", [&](const auto& text) { config.forcedSetup = text; });
  const auto sampleFolders = sampleFoldersFrom(flags);
  config.sampleFolders.insert(config.sampleFolders.begin(), sampleFolders.begin(),
                              sampleFolders.end());
  flags.read("--sample-memory", config.sampleMegabytes, 1, SampleOptions::kMaxMegabytes);
  flags.read("--outputs", config.outputs, 1, kMaxOutputs);
  flags.read("--voices", config.voices, 1, kMaxVoices);
  flags.read("--simd", [&](const auto& text) { config.simd = chooseSimdPath(text); });
  flags.read("--threads", [&](const auto& text) { config.threads = parseThreads(text); });
  flags.read("--log-level", [&](const auto& text) { config.logLevel = parseLogLevel(text); });
  if (flags.isGiven("--no-connect")) config.jack.connect = false;
  if (flags.isGiven("--dirt")) config.network.dirt = true;
  checkStateFolder(config.stateDir);
  return config;
}

void runDaemon(const Flags& flags) {
  pid_t running = 0;
  flags.read("--reload", running, 1, std::numeric_limits<pid_t>::max());
  if (running != 0) return askToReload(running);
  const ConfigLoader source = [&] { return configFrom(flags); };
  flags.isGiven("--check-config") ? checkConfig(source) : serve(source);
}

void declareRender(CLI::App& command) {
  Flags flags(command);
  flags.add("INPUT", "FILE", "Scores and MIDI files, merged by time; - is standard input")
      ->required()
      ->expected(1, -1)
      ->allow_extra_args()
      ->take_all();
  flags.add("-o,--output", "FILE", "A .wav or .flac, or - for raw samples")->required();
  flags.add("--rate", "HERTZ", "The sample rate (48000)");
  flags.add("--period", "FRAMES", "The block size, which does not change the sound (128)");
  flags.add("--format", "FORMAT", "f32, s24 or s16 (f32; s24 for FLAC)");
  flags.add("--duration", "SECONDS", "Instead of until the sound has died away");
  addStateFlag(flags);
  addSoundFlags(flags);
  flags.add("--threads", "N", "Cores to render on, or auto; they do not change the sound (1)");
  flags.add("--seed", "N", "For noise and random sources (0)");
  flags.addSwitch("--ignore-programs", "Ignore MIDI program changes");
}

SampleEncoding parseSampleEncoding(const std::string& text) {
  const std::string name = lowercase(text);
  if (name == "f32") return SampleEncoding::F32;
  if (name == "s24") return SampleEncoding::S24;
  if (name == "s16") return SampleEncoding::S16;
  throw BadInput("'{}' is not f32, s24 or s16", printable(text));
}

double parseDuration(const std::string& text) {
  constexpr double kLongest = 1e7;
  const auto seconds = parseNumber(text);
  if (seconds && *seconds >= 0 && *seconds <= kLongest) return *seconds;
  throw BadInput("'{}' is not a number of seconds from 0 to {}", printable(text), kLongest);
}

void runRender(const Flags& flags) {
  RenderOptions options;
  readEngineFlags(flags, options.engine);
  flags.read("INPUT", [&](const auto& text) { options.inputs.emplace_back(text); });
  flags.read("--output", [&](const auto& text) { options.output = text; });
  flags.read("--period", options.period, 1, 65536);
  flags.read("--format", [&](const auto& text) { options.format = parseSampleEncoding(text); });
  flags.read("--duration", [&](const auto& text) { options.duration = parseDuration(text); });
  flags.read("--state-dir",
             [&](const auto& text) { checkStateFolder(options.folders.state = text); });
  flags.read("--preset", [&](const auto& text) { options.preset = text; });
  flags.read("--setup", [&](const auto& text) { options.setup = text; });
  options.folders.samples = sampleFoldersFrom(flags);
  flags.read("--sample-memory", options.samples.megabytes, 1, SampleOptions::kMaxMegabytes);
  flags.read("--outputs", options.engine.outputs, 1, kMaxOutputs);
  flags.read("--voices", options.engine.voices, 1, kMaxVoices);
  flags.read("--seed", options.engine.seed, 0, UINT32_MAX);
  options.ignoresPrograms = flags.isGiven("--ignore-programs");
  render(options);
}

void declareWave(CLI::App& command) {
  Flags flags(command);
  flags.add("name", "NAME", "A built-in wave, or a file in waves/")->required();
  flags.add("-o,--output", "FILE", "A .wavetable or .wav")->required();
  addStateFlag(flags);
}

void runWave(const Flags& flags) {
  Folders folders;
  flags.read("--state-dir", [&](const auto& text) { checkStateFolder(folders.state = text); });
  exportWave(flags.all("name").back(), flags.all("--output").back(), folders);
}

void declareBench(CLI::App& command) {
  Flags flags(command);
  flags.add("--rate", "HERTZ", "The sample rate (48000)");
  flags.add("--period", "FRAMES", "The block size (128)");
  flags.add("--threads", "N", "Cores to try, besides one (auto)");
  addSimdFlag(flags);
}

void measureMachine(const Flags& flags) {
  EngineSettings engine{.threads = automaticThreads()};
  std::size_t period = 128;
  readEngineFlags(flags, engine);
  flags.read("--period", period, 32, 4096);
  runBench(engine, period);
}

void runCommandLine(int count, char** arguments) {
  CLI::App daemon(
      "Descant, a headless polyphonic synthesizer. Without a subcommand it plays "
      "through JACK.",
      "descantd");
  CLI::App& render = *daemon.add_subcommand("render", "Play scores and MIDI files into a file");
  CLI::App& wave = *daemon.add_subcommand("wave", "Write one cycle of a wave to a file");
  CLI::App& bench = *daemon.add_subcommand("bench", "Measure how many voices this machine holds");
  declareDaemon(daemon);
  declareBench(bench);
  declareRender(render);
  declareWave(wave);
  daemon.require_subcommand(0, 1);
  try {
    daemon.parse(count, arguments);
  } catch (const CLI::Success& request) {
    daemon.exit(request);
    return;
  } catch (const CLI::ParseError& error) {
    throw BadInput("{}; see --help", printable(error.what(), 200));
  }

  if ((render || wave || bench) && !daemon.parse_order().empty()) {
    throw BadInput("{} stands before the subcommand, where it would have no effect",
                   daemon.parse_order().front()->get_name());
  }
  if (render) return runRender(Flags(render));
  if (wave) return runWave(Flags(wave));
  if (bench) return measureMachine(Flags(bench));
  runDaemon(Flags(daemon));
}

}  // namespace
}  // namespace descant

int main(int count, char** arguments) {
  std::signal(SIGXFSZ, SIG_IGN);  // so that a file size limit is an error like a full disk
  try {
    descant::runCommandLine(count, arguments);
    return EXIT_SUCCESS;
  } catch (const descant::BadInput& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return descant::kBadInputStatus;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "descantd: %s\n", error.what());
    return EXIT_FAILURE;
  }
}
