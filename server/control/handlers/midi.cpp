// Handles /midi, and so all of ALSA's input, and the commands of songs. Notes, controllers and the
// clock go on to the engine. What needs the model or files is dealt with here.
#include <algorithm>
#include <functional>

#include "control/files/state/setup_file.h"
#include "control/handlers/handlers.h"
#include "control/midi/knob_feedback.h"
#include "control/midi/midi_map.h"
#include "control/midi/midi_reader.h"
#include "control/midi/song_mix.h"
#include "control/midi/zones.h"
#include "control/model/values.h"
#include "engine/engine_handle.h"
#include "protocol/midi/midi_controllers.h"
#include "protocol/midi/midi_parser.h"

namespace descant {
namespace {

std::vector<std::uint8_t> midiBytesOf(const OscRequest& request) {
  std::vector<std::uint8_t> bytes;
  for (const OscValue& value : request.arguments()) {
    if (const auto* packed = std::get_if<OscMidi>(&value)) {
      const auto* status = packed->begin() + 1;
      bytes.insert(bytes.end(), status, status + 1 + (*status < 0x80 ? 0 : midiDataBytes(*status)));
    } else if (const auto* blob = std::get_if<OscBlob>(&value)) {
      bytes.insert(bytes.end(), blob->begin(), blob->end());
    } else {
      bytes.push_back(toWhole(value, 0, 255, "a MIDI byte"));
    }
  }
  return bytes;
}

bool isMidiRelease(const MidiMessage& message) {
  if (message.kind() == MidiKind::Controller) {
    return message.data1 >= cc::kSoundOff || (cc::isPedal(message.data1) && message.data2 < 64);
  }
  return message.isNoteOff() || message.status == kMidiReset;
}

Urgency urgencyOfMidi(const OscRequest& request) {
  MidiParser parser;
  return releaseIf(std::ranges::any_of(midiBytesOf(request), [&](std::uint8_t byte) {
    const auto message = parser.feed(byte);
    return message && isMidiRelease(*message);
  }));
}

MidiChannels toChannels(const OscValue& value) {
  return toWhole(value, 0, 0xFFFF, "a bit for each channel");
}

class MidiHandler {
 public:
  explicit MidiHandler(ControlServices& services)
      : services_(services),
        reader_(services.options, std::bind_front(&MidiMap::isMapped, &map_)),
        map_(services),
        feedback_(services) {}

  Preparation<MidiSteps> prepareMidi(const OscRequest& request) {
    request.expectArguments(1, request.arguments().size());
    return fetch(reader_.read(midiBytesOf(request), request.client));
  }

  Preparation<MidiSteps> prepareStart(const OscRequest& request) {
    const std::vector<OscValue>& arguments = request.arguments();
    Song song{request.client};
    if (!arguments.empty()) {
      request.expectArguments(3, 3);
      song = {request.client, toChannels(arguments[0]), toChannels(arguments[1]),
              toWhole(arguments[2], 0, 1, "programs") == 1};
    }
    return fetch(reader_.startSong(song));
  }

  Preparation<MidiSteps> prepareReset(const OscRequest& request) {
    request.expectArguments(2, 2);
    const MidiChannels channels = toChannels(request.arguments()[0]);
    const bool isGs = toWhole(request.arguments()[1], 0, 1, "is_gs") == 1;
    return fetch(reader_.resetSong(request.client, channels, isGs));
  }

  Preparation<MidiSteps> prepareEnd(const OscRequest& request) {
    return {reader_.endSong(request.client)};
  }

  void run(const OscRequest& request, const MidiSteps& steps) {
    // The engine has played JACK's share already, and that frame is past.
    const RequestContext context{0, isFromJack(request) ? kAtOnce : request.frame, request.client,
                                 request.isOvertaken};
    for (const MidiStep& step : steps) {
      std::visit([&](const auto& each) { take(request, context, each); }, step);
    }
  }

  // A song gives back the MPE zones that were in its way.
  void start(const OscRequest& request, const MidiSteps& steps) {
    const MidiChannels channels = std::get<MidiSetting>(steps.front()).channels;
    const ZoneValues zones = clearMpeZones(services_, {0, request.frame}, channels);
    zonesBeforeSong_.insert(zones.begin(), zones.end());
    run(request, steps);
  }

  void end(const OscRequest& request, const MidiSteps& steps) {
    run(request, steps);
    if (services_.changes.modelAt(request.frame).midi.songChannels().any()) return;
    for (const auto& [id, value] : std::exchange(zonesBeforeSong_, {})) {
      services_.editor.setNumber({0, request.frame}, parameters()[id], value);
    }
  }

  void forgetSender(const OscRequest& request) {
    const MidiSteps steps = reader_.forget(request.client->sender);
    if (!steps.empty()) end(request, steps);
  }

  void addMapCommands() { map_.addCommands(); }

 private:
  static bool isFromJack(const OscRequest& request) {
    return request.client->sender == kJackMidiSender;
  }

  // The steps are at hand also while a job fills in their sounds, for one that cannot wait.
  Preparation<MidiSteps> fetch(MidiSteps steps) {
    bool needsFiles = false;
    for (MidiStep& step : steps) {
      auto* load = std::get_if<ProgramLoad>(&step);
      if (load == nullptr) continue;
      const auto known =
          load->isForSetList ? std::nullopt : services_.presets.recall(load->program);
      load->preset = known.value_or(nullptr);
      needsFiles = needsFiles || !known;
    }
    if (!needsFiles) return {std::move(steps)};
    return {steps, [this, steps]() mutable {
              for (MidiStep& step : steps) {
                if (auto* load = std::get_if<ProgramLoad>(&step)) readFiles(*load);
              }
              return steps;
            }};
  }

  // On a worker.
  void readFiles(ProgramLoad& load) const {
    try {
      if (!load.isForSetList) {
        if (!load.preset) load.preset = services_.presets.find(load.program);
        return;
      }
      const std::vector<std::string>& names = services_.options.setList.names;
      const auto number = static_cast<std::size_t>(load.program.number);
      if (number >= names.size()) {
        throw BadInput("program {} is past the set list, which ends at {}", number,
                       names.size() - 1);
      }
      load.setup = readSetup(services_.options.folders, services_.presets.lookup(), names[number]);
    } catch (const BadInput& error) {
      load.error = error.what();
    }
  }

  // Their sender did not name what these set, so it is told of it like anyone else.
  static RequestContext unasked(const RequestContext& context) { return {0, context.frame}; }

  void take(const OscRequest& request, const RequestContext& context, const MidiMessage& message) {
    const bool isController = message.kind() == MidiKind::Controller;
    if (isController) {
      if (feedback_.hear(message)) map_.move(context, message);
      setSendByMidi(services_, unasked(context), message);
    }
    if (isController || message.status == kMidiReset) {
      followMpeZones(services_, context, message);
      services_.editor.rememberMidi(
          context, [=](Model& model) { model.midi.note(message, model.mpeZones()); });
    }
    if (!isFromJack(request)) services_.feed.send(context, Midi{message});
    if (message.status == kMidiReset) resetSends(services_, unasked(context), kAllMidiChannels);
  }

  void take(const OscRequest&, const RequestContext& context, const MidiSetting& setting) {
    if (setting.startsSong()) clearMpeZones(services_, unasked(context), setting.channels);
    services_.editor.rememberMidi(context, [=](Model& model) { model.midi.note(setting); });
    services_.feed.send(context, setting);
    if (setting.resets()) resetSends(services_, unasked(context), setting.channels);
  }

  void take(const OscRequest& request, const RequestContext& context, const KeyTunings& tunings) {
    if (!services_.changes.modelAt(context.frame).midi.hasRoomFor(tunings)) {
      return take(request, context,
                  DroppedSysex{fmt::format("{} tuning programs are in use", kMaxTuningPrograms)});
    }
    services_.editor.rememberMidi(context, [=](Model& model) { model.midi.note(tunings); });
    const KeyPitches* keys =
        services_.changes.modelAt(context.frame).midi.tuningProgram(tunings.program);
    EngineHandle* engine = services_.feed.engine();
    if (engine && keys)
      engine->tuneKeys({context.frame}, tunings.program, *keys, tunings.movesNotes);
  }

  void take(const OscRequest& request, const RequestContext& context, const ProgramLoad& load) {
    if (!load.error.empty()) {
      services_.replies.error(*request.client, request.message.address, load.error);
    }
    if (load.setup) installSetup(services_, request, context.frame, *load.setup);
    if (load.preset) loadProgram(services_, unasked(context), load.channels, *load.preset);
  }

  void take(const OscRequest& request, const RequestContext& context, const OtherSysex& sysex) {
    receiveDx7Sysex(services_, request, context, sysex.bytes);
  }

  void take(const OscRequest& request, const RequestContext&, const DroppedSysex& dropped) {
    const std::string text =
        fmt::format("SysEx from {} is dropped, as {}", request.client->name(), dropped.cause);
    services_.notices.once(request.message.address, text, text, request.client);
  }

  void take(const OscRequest& request, const RequestContext& context, const ResumeChannels& held) {
    if (isFromJack(request)) services_.feed.send(context, held);
  }

  ControlServices& services_;
  MidiReader reader_;
  MidiMap map_;
  KnobFeedback feedback_;
  std::map<ParamId, float> zonesBeforeSong_;
};

}  // namespace

void addMidiCommands(ControlServices& services) {
  const auto handler = std::make_shared<MidiHandler>(services);
  const auto add = [&](std::string_view address, auto prepare, auto run,
                       Urgency (*urgency)(const OscRequest&)) {
    services.commands.add(PreparedCommand<MidiSteps>{address, std::bind_front(prepare, handler),
                                                     std::bind_front(run, handler), urgency});
  };
  add("/midi", &MidiHandler::prepareMidi, &MidiHandler::run, urgencyOfMidi);
  add("/song/start", &MidiHandler::prepareStart, &MidiHandler::start, always<Urgency::Ordinary>);
  add("/song/reset", &MidiHandler::prepareReset, &MidiHandler::run, always<Urgency::Ordinary>);
  add("/song/end", &MidiHandler::prepareEnd, &MidiHandler::end, always<Urgency::Release>);
  handler->addMapCommands();
  services.afterSenderCloses = std::bind_front(&MidiHandler::forgetSender, handler);
}

}  // namespace descant
