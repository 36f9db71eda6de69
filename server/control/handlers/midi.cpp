// Handles /midi, and so all of ALSA's input. Notes and controllers go on to the engine. Programs,
// banks, the clock and the map need the model or files, and are dealt with here.
#include <cmath>

#include "control/clocks/midi_clock.h"
#include "control/files/state/setup_file.h"
#include "control/handlers/handlers.h"
#include "control/handlers/midi_map.h"
#include "control/model/values.h"
#include "engine/engine_handle.h"
#include "protocol/midi/dx7_dump.h"
#include "protocol/midi/midi_controllers.h"
#include "protocol/midi/midi_parser.h"
#include "protocol/midi/sysex.h"
#include "protocol/osc/arguments.h"

namespace descant {
namespace {

constexpr double kTempoTolerance = 0.001;  // relative; less would only follow the clock's jitter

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

template <class Visit>
void forEachMidiMessage(const OscRequest& request, Visit visit) {
  MidiParser parser;
  for (const std::uint8_t byte : midiBytesOf(request)) {
    if (const auto message = parser.feed(byte)) visit(*message);
  }
}

bool isMidiRelease(const MidiMessage& message) {
  if (message.kind() == MidiKind::Controller) {
    return message.data1 >= cc::kSoundOff || (cc::isPedal(message.data1) && message.data2 < 64);
  }
  return message.kind() == MidiKind::NoteOff || message.status == kMidiReset ||
         (message.kind() == MidiKind::NoteOn && message.data2 == 0);
}

constexpr std::size_t kMostOpenSysex = 32;

struct OpenSysex {
  std::shared_ptr<Client> sender;
  SysexAssembler assembler;
};

struct ProgramChange {
  MidiProgram program;
  bool isForSetList;
};

// What one program change leads to.
struct ProgramChoice {
  PresetPointer preset;  // null where the program map has none
  std::string error;
  SetupPointer setup;  // in place of a preset, on the set list's channel
};
using ProgramChoices = std::vector<ProgramChoice>;

class MidiHandler {
 public:
  explicit MidiHandler(ControlServices& services)
      : services_(services), feed_(services.feed), map_(services) {}

  // Banks are followed on arrival, since a program's preset must be known by then.
  Preparation<ProgramChoices> prepare(const OscRequest& request) {
    request.expectArguments(1, request.arguments().size());
    std::vector<ProgramChange> programs;
    forEachMidiMessage(request, [&](const MidiMessage& message) {
      int& bank = banks_[message.channel()];
      if (message.status == kMidiReset) banks_ = {};
      if (message.kind() == MidiKind::Controller) {
        if (message.data1 == cc::kBank) bank = message.data2 * 128 + bank % 128;
        if (message.data1 == cc::kBankFine) bank = bank / 128 * 128 + message.data2;
      } else if (message.kind() == MidiKind::Program && !services_.options.ignoresPrograms) {
        programs.push_back({{message.channel() == kMidiDrumChannel, bank, message.data1},
                            message.channel() == services_.options.setList.channel});
      }
    });
    if (programs.empty()) return {};
    if (programs.size() == 1 && !programs[0].isForSetList) {
      if (const auto known = services_.presets.recall(programs[0].program))
        return {ProgramChoices{{*known}}};
    }
    return {.job = [this, programs] {
      ProgramChoices choices;
      for (const ProgramChange& change : programs) choices.push_back(choose(change));
      return choices;
    }};
  }

  void receive(const OscRequest& request, const ProgramChoices& choices) {
    // The engine has played JACK's share already, and that frame is past.
    const bool isFromJack = request.client->sender == kJackMidiSender;
    const RequestContext context{0, isFromJack ? kAtOnce : request.frame, request.client,
                                 request.isOvertaken};
    std::size_t programs = 0;
    const auto take = [&](const MidiMessage& message) {
      if (message.status == kMidiClock) return followClock(context, request.frame);
      if (message.kind() == MidiKind::Program) {
        if (!choices.empty())
          changeProgram(request, context, message.channel(), choices[programs++]);
        const auto channel = static_cast<std::uint8_t>(message.channel());
        if (isFromJack) feed_.send(context, ResumeChannel{channel});
        return;
      }
      if (message.kind() == MidiKind::Controller) map_.move(context, message);
      services_.editor.rememberMidi(context, message);
      if (!isFromJack) feed_.send(context, Midi{message});
    };
    MidiParser parser;
    for (const std::uint8_t byte : midiBytesOf(request)) {
      if (byte == kSysexStart || !sysex_.empty()) followSysex(request, context, byte);
      if (const auto message = parser.feed(byte)) take(*message);
    }
  }

  void addMapCommands() { map_.addCommands(); }

 private:
  // On a worker.
  ProgramChoice choose(const ProgramChange& change) const {
    try {
      if (!change.isForSetList) return {services_.presets.find(change.program)};
      const std::vector<std::string>& names = services_.options.setList.names;
      const auto number = static_cast<std::size_t>(change.program.number);
      if (number >= names.size()) {
        throw BadInput("program {} is past the set list, which ends at {}", number,
                       names.size() - 1);
      }
      return {.setup =
                  readSetup(services_.options.folders, services_.presets.lookup(), names[number])};
    } catch (const BadInput& error) {
      return {.error = error.what()};
    }
  }

  void changeProgram(const OscRequest& request, RequestContext context, int channel,
                     const ProgramChoice& choice) {
    if (!choice.error.empty()) {
      services_.replies.error(*request.client, request.message.address, choice.error);
    }
    if (choice.setup) installSetup(services_, request, context.frame, *choice.setup);
    if (!choice.preset) return;
    for (context.part = 0; context.part < kParts; ++context.part) {
      const Model& model = services_.changes.modelAt(context.frame);
      const bool follows = model.number(context.part, param::midi<"programs">()) != 0;
      if (!follows || model.channelOf(context.part) != channel) continue;
      services_.editor.load(context, choice.preset->name, choice.preset->preset,
                            choice.preset->patch);
    }
  }

  // A sender's SysEx may come in several messages.
  void followSysex(const OscRequest& request, const RequestContext& context, std::uint8_t byte) {
    auto open = std::ranges::find(sysex_, request.client, &OpenSysex::sender);
    if (open == sysex_.end()) {
      if (byte != kSysexStart) return;
      if (sysex_.size() == kMostOpenSysex) sysex_.erase(sysex_.begin());
      open = sysex_.insert(sysex_.end(), {request.client, {}});
    }
    using Result = SysexAssembler::Result;
    const Result result = open->assembler.feed(byte);
    if (result == Result::Nothing) return;
    const std::vector<std::uint8_t> message = open->assembler.message();
    if (byte != kSysexStart) sysex_.erase(open);

    const bool lacksOnlyItsEnd = result == Result::CutShort && dx7MessageOf(message) &&
                                 !readDx7Dumps(message).voices.empty();
    if (result == Result::Whole || lacksOnlyItsEnd) {
      receiveDx7Sysex(services_, request, context, message);
    } else {
      const std::string text =
          fmt::format("SysEx from {} is dropped, as it is {}", request.client->name(),
                      result == Result::TooLong ? "over the limit of 16 KiB" : "cut short");
      services_.notices.once(request.message.address, text, text, request.client);
    }
    if (request.client->sender != kJackMidiSender || result != Result::Whole) return;
    if (const auto dx7 = dx7MessageOf(message); dx7 && dx7->isDump) {
      feed_.send(context, ResumeChannel{static_cast<std::uint8_t>(dx7->channel)});
    }
  }

  void followClock(const RequestContext& context, Frame frame) {
    if (!feed_.engine()) return;
    const double seconds = static_cast<double>(frame == kAtOnce ? feed_.now() : frame) /
                           feed_.engine()->settings().rate;
    const auto estimate = clock_.tick(context.by->sender, seconds);
    if (!estimate) return;
    const Parameter& tempo = parameters()[param::server<"tempo">()];
    const float value = tempo.constrain(std::round(*estimate * 100) / 100);
    if (std::abs(value / services_.changes.modelAt(context.frame).number(0, tempo.id) - 1) >
        kTempoTolerance) {
      services_.editor.setNumber(context, tempo, value);
    }
  }

  ControlServices& services_;
  EngineFeed& feed_;
  MidiMap map_;
  std::array<int, kMidiChannels> banks_{};
  MidiClockFollower clock_;
  std::vector<OpenSysex> sysex_;  // the oldest first
};

}  // namespace

void addMidiCommands(ControlServices& services) {
  const auto handler = std::make_shared<MidiHandler>(services);
  services.commands.add(PreparedCommand<ProgramChoices>{
      .address = "/midi",
      .prepare = std::bind_front(&MidiHandler::prepare, handler),
      .run = std::bind_front(&MidiHandler::receive, handler),
      .urgency =
          [](const OscRequest& request) {
            bool releases = false;
            forEachMidiMessage(request, [&](const MidiMessage& message) {
              releases = releases || isMidiRelease(message);
            });
            return releaseIf(releases);
          },
  });
  handler->addMapCommands();
}

}  // namespace descant
