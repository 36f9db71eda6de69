#include "control/controller.h"

#include <bitset>

#include "control/handlers/handlers.h"
#include "engine/engine_handle.h"

namespace descant {
namespace {

constexpr SourceId kFirstOpenSource = kJackMidiSource + 1;

constexpr int kMaxReportsPerPoll = 4096;

// A MIDI port cannot be answered; its errors reach the log.
class MidiSourceClient : public Client {
 public:
  explicit MidiSourceClient(SourceId id) { source = id; }
  void send(const OscMessage& /*message*/) override {}
  std::string name() const override { return source == kJackMidiSource ? "JACK MIDI" : "MIDI"; }
};

}  // namespace

struct Controller::Core : ControlServices {
  using ControlServices::ControlServices;

  const std::shared_ptr<Client>& clientOf(SourceId source) {
    if (!clients[source]) clients[source] = std::make_shared<MidiSourceClient>(source);
    return clients[source];
  }

  void install(std::size_t part, const LoadedPreset& loaded) {
    if (options.warn && warnedOf != &loaded) {
      for (const std::string& warning : loaded.warnings) options.warn(warning);
    }
    warnedOf = &loaded;
    editor.load({part}, loaded.name, loaded.preset, loaded.patch);
    if (feed.player()) feed.player()->flush();
  }

  // One job each, so that a client's load waits for no more than one of them.
  void warmUpFrom(std::size_t index) {
    if (index >= changes.present().presetNames.size()) return;
    const auto read = [this, name = changes.present().presetNames[index]] {
      try {
        presets.find(name);
      } catch (const std::exception&) {
        return;  // whoever uses it gets the error
      }
    };
    worker.run(read, [this, index] { warmUpFrom(index + 1); });
  }

  std::array<std::shared_ptr<Client>, kSources> clients;
  std::bitset<kSources> openSources;
  SourceId lastOpened = kJackMidiSource;
  const LoadedPreset* warnedOf = nullptr;  // only compared

  const OscCommand release{
      .run = [this](const OscRequest& request) { feed.send(cueOf(request), ReleaseSource{}); }};
  const OscCommand close{.run = [this](const OscRequest& request) {
    release.run(request);
    openSources.reset(request.client->source);
  }};
};

Controller::Controller(ControllerOptions options, Worker& worker)
    : core_(std::make_unique<Core>(std::move(options), worker)) {
  addParameterCommand(*core_);
  addServerCommands(*core_);
  addNoteCommands(*core_);
  addDockCommands(*core_);
  addWaveCommands(*core_);
  addPresetCommands(*core_);
  addTuningCommands(*core_);
  addMidiCommands(*core_);
  addDirtCommands(*core_);
}

Controller::~Controller() = default;

void Controller::loadPreset(std::size_t part, std::string_view name) {
  core_->install(part, *core_->presets.read(std::string(name)));
}

void Controller::loadGeneralMidi() {
  const PresetPointer pitched = core_->presets.find(MidiProgram{});
  const PresetPointer drums = core_->presets.find(MidiProgram{.isDrums = true});
  for (std::size_t part = 0; part < kParts; ++part) {
    const PresetPointer& preset = part == kMidiDrumChannel ? drums : pitched;
    if (preset) core_->install(part, *preset);
  }
}

void Controller::restore(const Model& model) {
  Player* const player = core_->feed.player();
  core_->editor.restore(model);
  core_->changes.attach(player);
}

PresetSources Controller::presetSources() { return core_->presets.sources(); }

void Controller::warmUp() {
  const auto lists = std::make_shared<std::array<std::vector<std::string>, 2>>();
  Core& core = *core_;
  core.worker.run(
      [&core, lists] {
        *lists = {core.presets.names(), core.options.folders.list(kWaveFiles)};
      },
      [&core, lists] {
        core.editor.setPresetNames(std::move((*lists)[0]));
        core.editor.setWaveFiles(std::move((*lists)[1]));
        core.warmUpFrom(0);
      });
}

void Controller::attach(Player* player) {
  core_->changes.attach(nullptr);
  core_->dispatcher.clearSchedule();
  core_->replies.attach(player);
  core_->changes.attach(player);
}

void Controller::setLookahead(Frame frames) { core_->dispatcher.setLookahead(frames); }

void Controller::receive(std::vector<OscMessage> bundle, Frame at,
                         const std::shared_ptr<Client>& client) {
  core_->dispatcher.receive(std::move(bundle), at, client);
}

void Controller::receiveMidi(const MidiMessage& message, Frame at, SourceId source) {
  receive({{"/midi", {OscMidi{0, message.status, message.data1, message.data2}}}}, at,
          core_->clientOf(source));
}

// In rotation, so that a number is not reused while the engine has yet to release its last holder.
SourceId Controller::openSource() {
  SourceId& next = core_->lastOpened;
  for (std::size_t tries = 0; tries < kSources; ++tries) {
    if (++next < kFirstOpenSource || core_->openSources[next]) continue;
    core_->openSources.set(next);
    return next;
  }
  return kAnonymousSource;
}

void Controller::releaseSource(SourceId source) {
  if (source == kAnonymousSource) return;
  core_->dispatcher.runAfterSource(core_->release, core_->clientOf(source));
}

void Controller::closeSource(SourceId source) {
  if (source == kAnonymousSource) return;
  core_->dispatcher.runAfterSource(core_->close, core_->clientOf(source));
}

void Controller::poll() {
  core_->changes.advance();
  core_->dispatcher.runDue();
  if (Player* player = core_->feed.player()) {
    for (int count = 0; count < kMaxReportsPerPoll; ++count) {
      const auto report = player->nextReport();
      if (!report) break;
      if (const auto* midi = std::get_if<MidiReport>(&*report)) {
        receiveMidi(midi->message, midi->frame, kJackMidiSource);
      } else {
        core_->editor.adopt(std::get<ParameterReport>(*report));
      }
    }
    player->collect();
    core_->changes.sendWhatIsMissing();
    player->flush();
  }
  core_->replies.poll();
}

Frame Controller::nextDue() const {
  return std::min(
      {core_->dispatcher.nextDue(), core_->changes.nextDue(), core_->replies.nextDue()});
}

bool Controller::isWaiting() const {
  const Player* player = core_->feed.player();
  return core_->replies.awaitsEngine() || core_->changes.awaitsEngine() ||
         (player && player->backlog() > 0);
}

bool Controller::isCongested() const {
  return core_->dispatcher.isCongested() || core_->saves.isCongested();
}

std::uint64_t Controller::dropped() const {
  return core_->dispatcher.refused() + core_->feed.droppedNotes();
}

Frame Controller::lastNoteEnd() const { return core_->feed.lastNoteEnd(); }

void Controller::addCommand(OscCommand command) {
  if (!command.urgency) command.urgency = always<Urgency::Vital>;
  core_->book.add(std::move(command));
}

const std::deque<OscCommand>& Controller::commands() const { return core_->book.commands(); }

void Controller::checkAddress(const std::string& address) const {
  OscRequest request{{address}};
  if (core_->book.resolve(request) == AddressBook::Verdict::Unknown) {
    throw BadInput("{}", core_->book.explainUnknown(address));
  }
}

void Controller::sendError(Client& client, std::string_view address, std::string_view cause) {
  core_->replies.error(client, address, cause);
}

Saves& Controller::saves() { return core_->saves; }

const Model& Controller::model() const { return core_->changes.present(); }
const Folders& Controller::folders() const { return core_->options.folders; }
void Controller::addListener(ModelListener* listener) { core_->changes.addListener(listener); }
void Controller::removeListener(ModelListener* listener) {
  core_->changes.removeListener(listener);
}

}  // namespace descant
