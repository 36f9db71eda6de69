// The engine plays MIDI itself. What is left for here needs the model or files: programs and banks,
// the clock, and mapped controllers.
#include <cmath>

#include "control/clocks/midi_clock.h"
#include "control/handlers/handlers.h"
#include "control/model/values.h"
#include "engine/player.h"
#include "protocol/arguments.h"
#include "protocol/midi_parser.h"

namespace descant {
namespace {

constexpr int kDrumChannel = 9;
constexpr std::uint8_t kBankCoarse = 0;
constexpr std::uint8_t kBankFine = 32;
constexpr std::uint8_t kSustainPedal = 64;
constexpr std::uint8_t kSostenutoPedal = 66;
constexpr std::uint8_t kFirstChannelMode = 120;
constexpr double kTempoTolerance = 0.001;  // relative; less would only follow the clock's jitter

template <class Visit>
void forEachMidiMessage(const OscRequest& request, Visit visit) {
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
  MidiParser parser;
  for (const std::uint8_t byte : bytes) {
    if (const auto message = parser.feed(byte)) visit(*message);
  }
}

bool isMidiRelease(const MidiMessage& message) {
  if (message.kind() == MidiKind::Controller) {
    const bool isPedal = message.data1 == kSustainPedal || message.data1 == kSostenutoPedal;
    return message.data1 >= kFirstChannelMode || (isPedal && message.data2 < 64);
  }
  return message.kind() == MidiKind::NoteOff || message.status == kMidiReset ||
         (message.kind() == MidiKind::NoteOn && message.data2 == 0);
}

// Not those that a keyboard sends by itself, with a program change or a setting, nor its pedals.
bool isLearnable(std::uint8_t controller) {
  const bool isRpn = controller == 6 || controller == 38 || (controller >= 96 && controller <= 101);
  return !isRpn && controller != kBankCoarse && controller != kBankFine &&
         controller != kSustainPedal && controller != kSostenutoPedal &&
         controller < kFirstChannelMode;
}

// A knob's centre, 64, is exactly 0 on a parameter that goes both ways.
float valueOfController(const Parameter& parameter, std::uint8_t position) {
  if (parameter.range.min != -parameter.range.max) return parameter.fromNormal(position / 127.0);
  return parameter.fromNormal(0.5 + (position - 64) / (position > 64 ? 126.0 : 128.0));
}

const Parameter& toMappable(const OscValue& value) {
  const Parameter& parameter = toParameter(value);
  if (!parameter.isNumber()) {
    throw BadInput("{} is not a number, so no controller can set it", parameter.address);
  }
  return parameter;
}

std::uint8_t toController(const OscValue& value) {
  return toWhole(value, 0, kFirstChannelMode - 1, "a controller");
}

class MidiDesk {
 public:
  explicit MidiDesk(ControlServices& services) : services_(services), stage_(services.stage) {}

  // Banks are followed on arrival, since a program's preset must be known by then.
  void prepare(OscRequest& request) {
    request.expectArguments(1, request.arguments().size());
    std::vector<MidiProgram> programs;
    forEachMidiMessage(request, [&](const MidiMessage& message) {
      int& bank = banks_[message.channel()];
      if (message.status == kMidiReset) banks_ = {};
      if (message.kind() == MidiKind::Controller) {
        if (message.data1 == kBankCoarse) bank = message.data2 * 128 + bank % 128;
        if (message.data1 == kBankFine) bank = bank / 128 * 128 + message.data2;
      } else if (message.kind() == MidiKind::Program && !services_.options.ignoresPrograms) {
        programs.push_back({message.channel() == kDrumChannel, bank, message.data1});
      }
    });
    if (programs.empty()) return;
    if (const auto known = services_.presets.recall(programs[0]); known && programs.size() == 1) {
      request.prepared = std::vector<Choice>{{*known}};
      return;
    }
    request.job = [&presets = services_.presets, programs] {
      std::vector<Choice> choices(programs.size());
      for (std::size_t n = 0; n < programs.size(); ++n) {
        try {
          choices[n].preset = presets.find(programs[n]);
        } catch (const BadInput& error) {
          choices[n].error = error.what();
        }
      }
      return choices;
    };
  }

  void receive(const OscRequest& request) {
    // The engine has played JACK's share already, and that frame is past.
    const bool isFromJack = request.client->source == kJackMidiSource;
    const Cue cue{0, isFromJack ? kAtOnce : request.frame, request.client};
    const auto* choices = std::any_cast<std::vector<Choice>>(&request.prepared);
    std::size_t programs = 0;
    forEachMidiMessage(request, [&](const MidiMessage& message) {
      if (message.status == kMidiClock) return followClock(cue, request.frame);
      if (message.kind() == MidiKind::Program) {
        if (choices) changeProgram(request, cue, message.channel(), (*choices)[programs++]);
        const auto channel = static_cast<std::uint8_t>(message.channel());
        if (isFromJack) stage_.sendToAll(cue, ResumeChannel{channel});
        return;
      }
      if (message.kind() == MidiKind::Controller) moveController(cue, message);
      if (!isFromJack) stage_.sendToAll(cue, Midi{message});
    });
  }

  void learn(const OscRequest& request) {
    request.expectArguments(0, 2);
    if (request.arguments().size() == 2) return map(request);
    std::optional<Lesson> lesson;
    if (!request.arguments().empty()) {
      lesson = {&toMappable(request.arguments()[0]), request.client, partPrefixOf(request)};
    }
    lessons_[request.part] = lesson;
  }

  void map(const OscRequest& request) {
    request.expectArguments(0, 2);
    const std::vector<OscValue>& arguments = request.arguments();
    const Parameter* parameter = arguments.empty() ? nullptr : &toMappable(arguments[0]);
    if (parameter && arguments.size() == 2) {
      return stage_.mapController(cueOf(request), toController(arguments[1]), parameter->id, true);
    }
    for (const auto& [controller, id] : stage_.model().parts[request.part].controllers) {
      if (parameter && parameter->id != id) continue;
      services_.replies.send(request.client, mapping(partPrefixOf(request), controller, id),
                             stage_.answerFrame(cueOf(request)));
    }
  }

  void unmap(const OscRequest& request) {
    request.expectArguments(1, 2);
    const Parameter& parameter = toMappable(request.arguments()[0]);
    const int only = request.arguments().size() == 2 ? toController(request.arguments()[1]) : -1;
    const auto mapped = stage_.model().parts[request.part].controllers;
    for (const auto& [controller, id] : mapped) {
      if (id != parameter.id || (only >= 0 && only != controller)) continue;
      stage_.mapController(cueOf(request), controller, id, false);
    }
    auto& lesson = lessons_[request.part];
    if (lesson && lesson->parameter == &parameter) lesson.reset();
  }

 private:
  struct Choice {
    PresetPointer preset;  // null where the bank has none
    std::string error;
  };
  struct Lesson {
    const Parameter* parameter;
    std::shared_ptr<Client> client;
    std::string prefix;
  };

  static OscMessage mapping(const std::string& prefix, std::int32_t controller, ParamId id) {
    return {prefix + "/midi/map", {parameters()[id].address, controller}};
  }

  bool listens(std::size_t part, int channel) const {
    return stage_.model().number(part, param::midi<"channel">()) == static_cast<float>(channel + 1);
  }

  void changeProgram(const OscRequest& request, Cue cue, int channel, const Choice& choice) {
    if (!choice.error.empty()) {
      services_.replies.error(*request.client, request.message.address, choice.error);
    }
    if (!choice.preset) return;
    for (cue.part = 0; cue.part < kParts; ++cue.part) {
      if (!listens(cue.part, channel)) continue;
      stage_.load(cue, choice.preset->name, choice.preset->preset, choice.preset->patch);
    }
  }

  void moveController(Cue cue, const MidiMessage& message) {
    const std::uint8_t number = message.data1;
    for (cue.part = 0; cue.part < kParts; ++cue.part) {
      if (!listens(cue.part, message.channel())) continue;
      if (auto& lesson = lessons_[cue.part]; lesson && isLearnable(number)) {
        const Lesson learnt = *lesson;
        lesson.reset();
        stage_.mapController(cue, number, learnt.parameter->id, true);
        services_.replies.send(learnt.client, mapping(learnt.prefix, number, learnt.parameter->id),
                               cue.frame);
      }
      for (const auto& [controller, id] : stage_.model().parts[cue.part].controllers) {
        if (controller != number) continue;
        stage_.setNumber(cue, parameters()[id], valueOfController(parameters()[id], message.data2));
      }
    }
  }

  void followClock(const Cue& cue, Frame frame) {
    if (!stage_.player()) return;
    const double seconds = static_cast<double>(frame == kAtOnce ? stage_.now() : frame) /
                           stage_.player()->settings().rate;
    const auto estimate = clock_.tick(cue.by->source, seconds);
    if (!estimate) return;
    const Parameter& tempo = parameters()[param::server<"tempo">()];
    const float value = tempo.constrain(std::round(*estimate * 100) / 100);
    if (std::abs(value / stage_.model().number(0, tempo.id) - 1) > kTempoTolerance) {
      stage_.setNumber(cue, tempo, value);
    }
  }

  ControlServices& services_;
  Stage& stage_;
  std::array<int, kMidiChannels> banks_{};
  std::array<std::optional<Lesson>, kParts> lessons_;
  MidiClockFollower clock_;
};

}  // namespace

void addMidiCommands(ControlServices& services) {
  const auto desk = std::make_shared<MidiDesk>(services);
  services.book.add({
      .address = "/midi",
      .arguments = "byte...",
      .description = "MIDI, as if from a port: an m argument, a blob, or the bytes as numbers",
      .run = [desk](const OscRequest& request) { desk->receive(request); },
      .prepare = [desk](OscRequest& request) { desk->prepare(request); },
      .isVital =
          [](const OscRequest& request) {
            bool releases = false;
            forEachMidiMessage(request, [&](const MidiMessage& message) {
              releases = releases || isMidiRelease(message);
            });
            return releases;
          },
      .types = "iii",
  });
  services.book.add({
      .address = "/midi/learn",
      .arguments = "[parameter [controller]]",
      .description = "Maps the next controller that moves; without a parameter, stops waiting",
      .isForPart = true,
      .run = [desk](const OscRequest& request) { desk->learn(request); },
      .types = "s",
  });
  services.book.add({
      .address = "/midi/map",
      .arguments = "[parameter [controller]]",
      .description = "Lets a controller set a parameter; without one, answers with the mappings",
      .isForPart = true,
      .run = [desk](const OscRequest& request) { desk->map(request); },
      .types = "si",
  });
  services.book.add({
      .address = "/midi/unmap",
      .arguments = "parameter [controller]",
      .description = "Frees a parameter from one controller, or from all",
      .isForPart = true,
      .run = [desk](const OscRequest& request) { desk->unmap(request); },
      .types = "s",
  });
}

}  // namespace descant
