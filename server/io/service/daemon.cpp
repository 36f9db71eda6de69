#include "io/service/daemon.h"

#include <systemd/sd-daemon.h>

#include <csignal>

#include "control/files/state/setup_file.h"
#include "control/files/store/file_store.h"
#include "io/alsa/alsa_input.h"
#include "io/service/device_commands.h"
#include "io/service/reload.h"
#include "protocol/bad_input.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr double kHousekeepingSeconds = 1;
constexpr double kSequencerRetrySeconds = 3;

// systemd asks to be fed at half of its watchdog's time.
double secondsBetweenTicks() {
  std::uint64_t microseconds = 0;
  if (sd_watchdog_enabled(0, &microseconds) <= 0) return kHousekeepingSeconds;
  return std::min(kHousekeepingSeconds, static_cast<double>(microseconds) / 2e6);
}

void warnInLog(const std::string& line) { logLine(LogLevel::Warning, line); }

ControllerOptions controllerOptionsOf(const Config& config) {
  SampleOptions samples{config.sampleMegabytes};
  if (config.findsSamples) samples.usualFolders = usualSampleFolders();
  return {.folders = {.state = config.stateDir, .samples = config.sampleFolders},
          .warn = warnInLog,
          .setList = config.setList,
          .samples = samples,
          .inform = [](const std::string& line) { logLine(LogLevel::Info, line); },
          .resetsKeepSounds = config.forcedPreset.has_value()};
}

// In a clone, the factory folder is a link to config/.
NetworkConfig withPanel(NetworkConfig network, const Folders& folders) {
  std::error_code error;
  network.panel = folders.factory / "web";
  if (!exists(network.panel, error)) network.panel = folders.factory / "../clients/web";
  return network;
}

void addPlaybackStatus(OscMessage& status, const Playback& playback) {
  status.arguments.insert(status.arguments.end(),
                          {std::string("card"), playback.card, std::string("latency"),
                           static_cast<float>(playback.latency)});
}

void addStateStatus(OscMessage& status, const std::optional<StateKeeper>& keeper) {
  const char* state = !keeper ? "off" : keeper->ownFile().empty() ? "blocked" : "saving";
  status.arguments.insert(status.arguments.end(), {std::string("state"), std::string(state)});
}

void loadChoice(Controller& controller, std::size_t part, const PresetChoice& choice) {
  try {
    controller.loadPreset(part, choice.name);
  } catch (const BadInput& error) {
    throw BadInput("{}: {}", choice.origin, error.what());
  }
}

void loadForcedSetup(Controller& controller, const Config& config) {
  try {
    if (config.forcedSetup) controller.loadSetup(*config.forcedSetup);
  } catch (const BadInput& error) {
    throw BadInput("--setup: {}", error.what());
  }
}

// Only a warning, as a set-up may yet be saved, and a service has to start without it.
void checkSetList(const Config& config, const Folders& folders) {
  for (const std::string& name : config.setList.names) {
    try {
      findSetup(folders, name);
    } catch (const BadInput& error) {
      logWarning("{}: {}", config.setListOrigin, error.what());
    }
  }
}

}  // namespace

Daemon::Daemon(const Config& config, CarriedOver& carriedOver)
    : config_(config),
      carriedOver_(carriedOver),
      signals_(loop_, [this](int number, pid_t sender) { onSignal(number, sender); }),
      loader_(loop_, [this] { link_.requestOnePoll(); }),
      saver_(loop_, [] {}),
      recordist_(loop_, [this] { link_.requestPoll(); }),
      uploader_(loop_, [this] { link_.requestOnePoll(); }),
      controller_(controllerOptionsOf(config), loader_),
      link_(loop_, controller_, clock_, config.simd),
      gateway_(controller_, clock_, [this] { link_.requestPoll(); }),
      recorder_(loop_, controller_, tap_, recordist_),
      network_(loop_.context(), withPanel(config.network, controller_.folders()), controller_,
               gateway_, tap_, uploader_),
      sequencerRetry_(loop_, [this] { openSequencer(); }),
      ticker_(loop_, [this] { tick(); }) {
  controller_.addCommand({.address = "/status", .run = [this](const OscRequest& request) {
                            OscMessage status = link_.status();
                            recorder_.addStatus(status);
                            addPlaybackStatus(status, playback_);
                            addStateStatus(status, keeper_);
                            status.arguments.insert(
                                status.arguments.end(),
                                {std::string("outputs"), static_cast<std::int32_t>(config_.outputs),
                                 std::string("sample_memory"),
                                 static_cast<float>(controller_.sampleBytes()) / (1 << 20),
                                 std::string("threads"), link_.threads()});
                            request.reply(std::move(status));
                          }});
  controller_.addCommand({"/midi/inputs", std::bind_front(&Daemon::answerMidiInputs, this)});
  addDeviceCommands(controller_);
  loadSounds(config);
  checkSetList(config, controller_.folders());
  controller_.warmUp();
  logInfo("Descant {} takes OSC on port {}; its panel is at http://localhost:{}/", DESCANT_VERSION,
          config.network.port, config.network.port);
  openSequencer();
  jack_.emplace(config, carriedOver.connections, clock_, tap_,
                [this](const std::shared_ptr<JackStream>& stream) {
                  // This thread is the one that may read the connections.
                  loop_.post([this, stream, playback = carriedOver_.connections.playback()] {
                    onPlayback(stream ? playback : Playback{});
                    onStream(stream);
                  });
                });
}

Daemon::~Daemon() {
  controller_.stopLoadingSamples();
  loader_.stop();
  saver_.stop();
  recordist_.stop();
  uploader_.stop();
}

void Daemon::answerMidiInputs(const OscRequest& request) const {
  std::vector<std::pair<std::string, std::uint64_t>> inputs;
  if (alsa_) inputs = alsa_->activity();
  if (const auto events = link_.jackMidiEvents()) inputs.emplace_back("JACK MIDI", *events);
  OscMessage answer{request.message.address};
  for (const auto& [name, count] : inputs) {
    answer.arguments.emplace_back(printable(name, 200));
    answer.arguments.emplace_back(static_cast<std::int32_t>(count & INT32_MAX));
  }
  request.reply(std::move(answer));
}

// At boot its device, or the right to use it, may come after us.
void Daemon::openSequencer() {
  try {
    alsa_ = std::make_unique<AlsaInput>(loop_, config_, controller_, link_, playback_);
    if (hasMissedSequencer_) logInfo("the ALSA sequencer is there now");
  } catch (const BadInput& error) {
    if (!std::exchange(hasMissedSequencer_, true)) {
      logWarning("no ALSA sequencer, so MIDI comes only through JACK and OSC: {}", error.what());
    }
    sequencerRetry_.fireWithin(kSequencerRetrySeconds);
  }
}

void Daemon::loadSounds(const Config& config) {
  if (config.savesState) keeper_.emplace(controller_, saver_, warnInLog, carriedOver_.stateLock);
  carriedOver_.stateLock = keeper_ ? keeper_->lock() : nullptr;
  if (carriedOver_.model) {
    if (keeper_) keeper_->takeOverFrom(carriedOver_.stateFile);
    return controller_.restore(*carriedOver_.model);
  }

  if (!keeper_ || !keeper_->restore()) {
    for (const auto& [part, choice] : config.presets) {
      if (!config.forcedPreset && !config.forcedSetup) loadChoice(controller_, part, choice);
    }
  }
  loadForcedSetup(controller_, config);
  for (std::size_t part = 0; config.forcedPreset && part < kParts; ++part) {
    loadChoice(controller_, part, *config.forcedPreset);
  }
}

bool Daemon::run(Reload reload) {
  reload_ = std::move(reload);
  sd_notify(0, "READY=1");
  tick();
  loop_.run();

  link_.attach(nullptr);
  controller_.files().stop();
  uploader_.stop();
  controller_.loadRestoredState();
  controller_.stopLoadingSamples();
  loader_.stop();
  saver_.stop();
  recordist_.stop();
  if (keeper_) keeper_->saveNow();
  carriedOver_.model = controller_.model();
  carriedOver_.stateFile = keeper_ ? keeper_->ownFile() : "";
  return !jack_ || jack_->stop();
}

void Daemon::reconfigure(const Config& before, const Config& after) {
  config_ = after;
  setLogLevel(after.logLevel);
  if (alsa_) alsa_->reconfigure(after.midi);
  for (const auto& [part, choice] : after.presets) {
    const auto old = before.presets.find(part);
    if (old == before.presets.end() || old->second.name != choice.name) {
      loadChoice(controller_, part, choice);
    }
  }
  link_.requestPoll();
}

void Daemon::onSignal(int number, pid_t sender) {
  if (number == SIGINT || number == SIGTERM) {
    wasToldToStop_ = true;
    sd_notify(0, "STOPPING=1");
    loop_.stop();
  } else if (!reload_(number == SIGHUP ? std::nullopt : std::optional(sender))) {
    loop_.stop();
  }
}

void Daemon::onStream(std::shared_ptr<JackStream> stream) {
  tap_.setRate(stream ? stream->engine().settings().rate : 0);
  link_.attach(std::move(stream));
  recorder_.followRate();
  sd_notifyf(0, "STATUS=%s", link_.summary().c_str());
}

void Daemon::onPlayback(const Playback& playback) {
  if (std::exchange(playback_, playback) != playback) logInfo("{}", describe(playback));
}

void Daemon::tick() {
  if (keeper_) keeper_->tick();
  controller_.refreshFiles();
  const bool isWell = jack_ && jack_->isResponsive();
  sd_notifyf(0, "%sSTATUS=%s", isWell ? "WATCHDOG=1\n" : "", link_.summary().c_str());
  ticker_.fireWithin(secondsBetweenTicks());
}

void checkPresets(const Config& config) {
  InlineWorker worker;
  ControllerOptions options = controllerOptionsOf(config);
  options.samples.loadsAudio = false;
  Controller controller(std::move(options), worker);
  for (const auto& [part, choice] : config.presets) loadChoice(controller, part, choice);
  if (config.forcedPreset) loadChoice(controller, 0, *config.forcedPreset);
  loadForcedSetup(controller, config);
  checkSetList(config, controller.folders());
}

}  // namespace descant
