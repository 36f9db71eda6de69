#include "control/handlers/handlers.h"
#include "control/model/values.h"
#include "protocol/bad_input.h"
#include "protocol/osc/arguments.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr double kMaxNoteSeconds = 86400;
constexpr double kMaxNoteHertz = 96000;
constexpr double kMaxNoteBend = 96;  // semitones
constexpr std::size_t kAnyNumber = std::numeric_limits<std::size_t>::max();

float toKey(const OscValue& value) {
  const double note = toNote(value);
  if (note < 0 || note >= kKeys) throw BadInput("a note is from 0 to 127, not {}", note);
  return static_cast<float>(note);
}

float toClamped(const OscValue& value, double least, double most) {
  return static_cast<float>(std::clamp(toNumber(value), least, most));
}

bool isZeroAt(const OscRequest& request, std::size_t index) {
  return request.arguments().size() > index && toNumber(request.arguments()[index]) <= 0;
}

// Null without the key `preset`.
Preparation<PresetPointer> prepareNotePatch(ControlServices& services, const OscRequest& request,
                                            std::size_t firstKey) {
  const std::vector<OscValue>& arguments = request.arguments();
  std::optional<std::string> name;
  for (std::size_t at = firstKey; at + 1 < arguments.size(); at += 2) {
    const auto* key = std::get_if<std::string>(&arguments[at]);
    if (key && lowercase(*key) == "preset") name = toText(arguments[at + 1]);
  }
  if (!name) return {};
  if (const PresetPointer known = services.presets.recall(*name).value_or(nullptr)) return {known};
  return {.job = [&services, name = *name] { return services.presets.read(name); }};
}

const Parameter& toNoteParameter(const std::string& key) {
  const Parameter* parameter = findParameter(key);
  if (!parameter) {
    std::vector<std::string> known{"freq", "preset"};
    known.insert(known.end(), parameterAddresses().begin(), parameterAddresses().end());
    throw BadInput("unknown key '{}'{}", printable(key), didYouMean(key, known));
  }
  if (parameter->id >= kVoiceParams || parameter->kind != ValueKind::Continuous) {
    throw BadInput("a note can only set continuous per-voice parameters, and {} is not one",
                   parameter->address);
  }
  return *parameter;
}

void startNote(EngineFeed& feed, const OscRequest& request, NoteOn note, std::size_t firstKey,
               const PresetPointer& preset) {
  const std::vector<OscValue>& arguments = request.arguments();
  std::vector<Override> overrides;
  for (std::size_t at = firstKey; at < arguments.size(); at += 2) {
    const std::string key = lowercase(toText(arguments[at]));
    if (at + 1 == arguments.size()) throw BadInput("the key '{}' has no value", printable(key));
    const OscValue& value = arguments[at + 1];
    if (key == "freq") {
      note.hertz = toClamped(value, 0, kMaxNoteHertz);
      if (note.hertz == 0) throw BadInput("freq must be above 0 Hz");
    } else if (key != "preset") {
      const Parameter& parameter = toNoteParameter(key);
      std::erase_if(overrides, [&](const Override& other) { return other.id == parameter.id; });
      overrides.push_back({parameter.id, toParameterValue(parameter, value)});
    }
  }
  if (note.velocity > 0) {
    feed.play(contextOf(request), note, overrides, preset ? preset->patch : nullptr);
  } else if (note.seconds == kUntilReleased) {
    feed.send(contextOf(request), NoteOff{note.note});
  }
}

void addStartsAndEnds(ControlServices& services) {
  services.commands.add(PreparedCommand<PresetPointer>{
      .address = "/note/on",
      .prepare = [&](const OscRequest& request) { return prepareNotePatch(services, request, 2); },
      .run =
          [&](const OscRequest& request, const PresetPointer& preset) {
            request.expectArguments(1, kAnyNumber);
            const std::vector<OscValue>& arguments = request.arguments();
            NoteOn note{toKey(arguments[0])};
            if (arguments.size() > 1) note.velocity = toClamped(arguments[1], 0, 127);
            startNote(services.feed, request, note, 2, preset);
          },
      .urgency = [](const OscRequest& request) { return releaseIf(isZeroAt(request, 1)); },
  });
  services.commands.add({
      .address = "/note/off",
      .run =
          [&](const OscRequest& request) {
            request.expectArguments(1, 2);  // a release velocity must not leave a note hanging
            services.feed.send(contextOf(request), NoteOff{toKey(request.arguments()[0])});
          },
      .urgency = always<Urgency::Release>,
  });
  services.commands.add(PreparedCommand<PresetPointer>{
      .address = "/note/play",
      .prepare = [&](const OscRequest& request) { return prepareNotePatch(services, request, 3); },
      .run =
          [&](const OscRequest& request, const PresetPointer& preset) {
            request.expectArguments(3, kAnyNumber);
            const std::vector<OscValue>& arguments = request.arguments();
            const NoteOn note{toKey(arguments[0]), toClamped(arguments[1], 0, 127),
                              toClamped(arguments[2], 0, kMaxNoteSeconds)};
            startNote(services.feed, request, note, 3, preset);
          },
  });
  services.commands.add({
      .address = "/key/N",
      .run =
          [&](const OscRequest& request) {
            request.expectArguments(1, 1);
            const float velocity = 127 * toClamped(request.arguments()[0], 0, 1);
            startNote(services.feed, request, {toKey(request.number), velocity}, 1, nullptr);
          },
      .urgency = [](const OscRequest& request) { return releaseIf(isZeroAt(request, 0)); },
  });
  services.commands.add({
      .address = "/notes_off",
      .run = [&](const OscRequest& request) { services.feed.send(contextOf(request), NotesOff{}); },
      .urgency = always<Urgency::Release>,
  });
}

void addExpression(ControlServices& services, const char* address, Expression kind, double least,
                   double most) {
  services.commands.add({
      .address = address,
      .run =
          [=, &services](const OscRequest& request) {
            request.expectArguments(2, 2);
            const float value = toClamped(request.arguments()[1], least, most);
            services.feed.send(contextOf(request),
                               NoteExpression{toKey(request.arguments()[0]), kind, value});
          },
  });
}

bool isPedalDown(const OscRequest& request) {
  request.expectArguments(1, 1);
  return toNumber(request.arguments()[0]) >= 0.5;
}

}  // namespace

void addNoteCommands(ControlServices& services) {
  addStartsAndEnds(services);
  addExpression(services, "/note/bend", Expression::Bend, -kMaxNoteBend, kMaxNoteBend);
  addExpression(services, "/note/pressure", Expression::Pressure, 0, 1);
  addExpression(services, "/note/timbre", Expression::Timbre, 0, 1);
  services.commands.add({
      .address = "/sustain",
      .run =
          [&](const OscRequest& request) {
            services.feed.send(contextOf(request), Sustain{isPedalDown(request)});
          },
      .urgency = [](const OscRequest& request) { return releaseIf(!isPedalDown(request)); },
  });
  services.commands.add({
      .address = "/bend",
      .run =
          [&](const OscRequest& request) {
            request.expectArguments(1, 1);
            services.feed.send(contextOf(request), Bend{toClamped(request.arguments()[0], -1, 1)});
          },
  });
}

}  // namespace descant
