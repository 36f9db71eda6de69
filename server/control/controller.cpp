#include "control/controller.h"

#include <bitset>

#include "control/files/state/setup_file.h"
#include "control/handlers/handlers.h"
#include "control/handlers/sample_upkeep.h"
#include "engine/engine_handle.h"

namespace descant {
namespace {

constexpr SenderId kFirstOpenSender = kJackMidiSender + 1;

constexpr int kMaxReportsPerPoll = 4096;

// A MIDI port cannot be answered; its errors reach the log.
class MidiPortClient : public Client {
 public:
  explicit MidiPortClient(SenderId id) { sender = id; }
  void send(const OscMessage& /*message*/) override {}
  std::string name() const override { return sender == kJackMidiSender ? "JACK MIDI" : "MIDI"; }
};

}  // namespace

struct Controller::Core : ControlServices {
  using ControlServices::ControlServices;

  const std::shared_ptr<Client>& clientOf(SenderId sender) {
    if (!clients[sender]) clients[sender] = std::make_shared<MidiPortClient>(sender);
    return clients[sender];
  }

  void install(std::size_t part, const LoadedPreset& loaded) {
    if (options.warn && warnedOf != &loaded) {
      for (const std::string& warning : loaded.warnings) options.warn(warning);
    }
    warnedOf = &loaded;
    editor.load({part}, loaded.name, loaded.preset, loaded.patch);
    if (feed.engine()) feed.engine()->flush();
  }

  void install(const Setup& setup) {
    if (options.warn) std::ranges::for_each(setup.warnings, options.warn);
    editor.loadSetup(kAtOnce, setup);
    if (feed.engine()) feed.engine()->flush();
  }

  // A folder is read only if it has changed since the last time.
  void listFiles(std::function<void()> then) {
    using Names = std::optional<std::vector<std::string>>;
    const auto lists = std::make_shared<std::array<Names, 3>>();
    ++listings;
    worker.run(
        [this, lists] {
          if (presetFolder.hasChanged()) (*lists)[0] = presets.names();
          if (waveFolder.hasChanged()) (*lists)[1] = options.folders.list(kWaveFiles);
          if (setupFolder.hasChanged()) (*lists)[2] = options.folders.list(kSetupFiles);
        },
        [this, lists, then = std::move(then)] {
          --listings;
          if (Names& names = (*lists)[0]) editor.setPresetNames(std::move(*names));
          if (Names& names = (*lists)[1]) editor.setWaveFiles(std::move(*names));
          if (Names& names = (*lists)[2]) editor.setSetupNames(std::move(*names));
          then();
        });
  }

  // One job each, so that a client's load waits for no more than one of them.
  void warmUpFrom(std::size_t index) {
    if (index >= changes.present().presetNames.size()) return;
    const auto read = [this, name = changes.present().presetNames[index]] {
      try {
        presets.warmUp(name);
      } catch (const std::exception&) {
        return;  // whoever uses it gets the error
      }
    };
    worker.run(read, [this, index] { warmUpFrom(index + 1); });
  }

  // A score prints what it is sent, so offline that stands in for the log.
  void sendNotices() {
    for (const Notice& notice : notices.take()) {
      const OscMessage warning = notice.message();
      if (notice.sender) notice.sender->send(warning);
      if (options.warn && !(notice.sender && options.isOffline)) options.warn(notice.text);
      changes.announce(
          [&](ModelListener& listener) { listener.warningGiven(warning, notice.sender.get()); });
    }
  }

  void receiveMidi(const MidiMessage& message, Frame at, SenderId sender) {
    dispatcher.receive({{"/midi", {OscMidi{0, message.status, message.data1, message.data2}}}}, at,
                       clientOf(sender));
  }

  void take(const MidiReport& report) {
    receiveMidi(report.message, report.frame, kJackMidiSender);
  }
  void take(const SysexReport& report) {
    dispatcher.receive({{"/midi", {feed.engine()->takeSysex(report)}}}, kAtOnce,
                       clientOf(kJackMidiSender));
  }
  void take(const ParameterReport& report) { editor.adopt(report); }
  void take(const MidiOutReport& report) const {
    if (midiOutput) midiOutput(report.frame, report.message);
  }
  void take(const DockReport& report) { queries.take(report); }
  void take(const QueryReport& report) { queries.take(report); }

  std::function<void(Frame, const MidiMessage&)> midiOutput;
  FolderWatch presetFolder{options.folders.state / kPresetFiles.folder};
  FolderWatch waveFolder{options.folders.state / kWaveFiles.folder};
  FolderWatch setupFolder{options.folders.state / kSetupFiles.folder};
  int listings = 0;  // under way
  SampleUpkeep sampleUpkeep{*this};
  std::array<std::shared_ptr<Client>, kSenders> clients;
  std::bitset<kSenders> openSenders;
  SenderId lastOpened = kJackMidiSender;
  const LoadedPreset* warnedOf = nullptr;  // only compared

  const OscCommand release{
      .run = [this](const OscRequest& request) { feed.send(contextOf(request), ReleaseSender{}); }};
  const OscCommand close{.run = [this](const OscRequest& request) {
    release.run(request);
    afterSenderCloses(request);
    openSenders.reset(request.client->sender);
  }};
};

Controller::Controller(ControllerOptions options, Worker& worker)
    : core_(std::make_unique<Core>(std::move(options), worker)) {
  addParameterCommand(*core_);
  addServerCommands(*core_);
  addNoteCommands(*core_);
  addDockCommands(*core_);
  addWaveCommands(*core_);
  addSampleCommands(*core_);
  addDx7Commands(*core_);
  addPresetCommands(*core_);
  addEditCommands(*core_);
  addSetupCommands(*core_);
  addTuningCommands(*core_);
  addMidiCommands(*core_);
  addTransportCommands(*core_);
  addDirtCommands(*core_);
}

Controller::~Controller() = default;

void Controller::loadPreset(std::size_t part, std::string_view name) {
  core_->install(part, *core_->presets.read(std::string(name)));
}

void Controller::loadSetup(const std::string& name) {
  core_->install(*readSetup(folders(), presetLookup(), name));
}

void Controller::loadRestoredState() {
  if (const SetupPointer state = core_->files.takeState()) core_->install(*state);
}

void Controller::restore(const Model& model) {
  EngineHandle* const engine = core_->feed.engine();
  core_->editor.restore(model);
  core_->changes.attach(engine);
}

PresetLookup Controller::presetLookup() { return core_->presets.lookup(); }

void Controller::warmUp() {
  core_->history.clear();
  core_->worker.run([state = folders().state] { Staging::removeOrphans(state); }, [] {});
  core_->listFiles([&core = *core_] {
    core.warmUpFrom(0);
    core.sampleUpkeep.list();
  });
}

void Controller::refreshFiles() {
  core_->sampleUpkeep.checkGenerators();
  if (core_->options.isOffline) return;
  core_->sampleUpkeep.refresh();
  if (core_->listings == 0) core_->listFiles([] {});
}

void Controller::stopLoadingSamples() { core_->samples.stop(); }

void Controller::attach(EngineHandle* engine) {
  core_->changes.attach(nullptr);
  core_->dispatcher.clearSchedule();
  core_->replies.attach(engine);
  core_->changes.attach(engine);
  announceMidiOutput();
}

void Controller::setMidiOutput(std::function<void(Frame, const MidiMessage&)> output) {
  core_->midiOutput = std::move(output);
}

void Controller::announceMidiOutput() {
  core_->changes.announce(&ModelListener::midiOutputConnected);
}

void Controller::setLookahead(Frame frames) { core_->dispatcher.setLookahead(frames); }

void Controller::receive(std::vector<OscMessage> bundle, Frame at,
                         const std::shared_ptr<Client>& client) {
  core_->dispatcher.receive(std::move(bundle), at, client);
}

void Controller::receiveMidi(const MidiMessage& message, Frame at, SenderId sender) {
  core_->receiveMidi(message, at, sender);
}

void Controller::receiveSysex(std::span<const std::uint8_t> piece, Frame at, SenderId sender) {
  receive({{"/midi", {OscBlob(piece.begin(), piece.end())}}}, at, core_->clientOf(sender));
}

// In rotation, so that a number is not reused while the engine has yet to release its last holder.
SenderId Controller::openSender() {
  SenderId& next = core_->lastOpened;
  for (std::size_t tries = 0; tries < kSenders; ++tries) {
    if (++next < kFirstOpenSender || core_->openSenders[next]) continue;
    core_->openSenders.set(next);
    return next;
  }
  return kAnonymousSender;
}

void Controller::releaseSender(SenderId sender) {
  if (sender == kAnonymousSender) return;
  core_->dispatcher.runAfterSender(core_->release, core_->clientOf(sender));
}

void Controller::closeSender(SenderId sender) {
  if (sender == kAnonymousSender) return;
  core_->dispatcher.runAfterSender(core_->close, core_->clientOf(sender));
}

void Controller::poll() {
  core_->changes.advance();
  core_->dispatcher.runDue();
  if (EngineHandle* engine = core_->feed.engine()) {
    for (int count = 0; count < kMaxReportsPerPoll; ++count) {
      const auto report = engine->nextReport();
      if (!report) break;
      std::visit([this](const auto& each) { core_->take(each); }, *report);
    }
    engine->collect();
    core_->changes.sendWhatIsMissing();
    engine->flush();
  }
  core_->sendNotices();
  core_->replies.poll();
}

Frame Controller::nextDue() const {
  return std::min(
      {core_->dispatcher.nextDue(), core_->changes.nextDue(), core_->replies.nextDue()});
}

bool Controller::isWaiting() const {
  const EngineHandle* engine = core_->feed.engine();
  return core_->replies.awaitsEngine() || core_->changes.awaitsEngine() ||
         (engine && engine->backlog() > 0);
}

bool Controller::isCongested() const {
  return core_->dispatcher.isCongested() || core_->saves.isCongested();
}

std::uint64_t Controller::dropped() const {
  return core_->dispatcher.refused() + core_->feed.droppedNotes();
}

Frame Controller::lastNoteEnd() const { return core_->feed.lastNoteEnd(); }

std::size_t Controller::sampleBytes() const { return core_->samples.cache().bytes(); }

void Controller::addCommand(OscCommand command) {
  if (!command.urgency) command.urgency = always<Urgency::Vital>;
  core_->commands.add(std::move(command));
}

void Controller::checkAddress(const std::string& address) const {
  OscRequest request{{address}};
  if (core_->commands.resolve(request) == CommandTable::Verdict::Unknown) {
    throw BadInput("{}", core_->commands.explainUnknown(address));
  }
}

void Controller::sendError(Client& client, std::string_view address, std::string_view cause) {
  core_->replies.error(client, address, cause);
}

Saves& Controller::saves() { return core_->saves; }

FileStore& Controller::files() { return core_->files; }

Meters* Controller::meters() {
  EngineHandle* const engine = core_->feed.engine();
  return engine ? &engine->meters() : nullptr;
}

const Model& Controller::model() const { return core_->changes.present(); }
const Folders& Controller::folders() const { return core_->options.folders; }
void Controller::addListener(ModelListener* listener) { core_->changes.addListener(listener); }
void Controller::removeListener(ModelListener* listener) {
  core_->changes.removeListener(listener);
}

}  // namespace descant
