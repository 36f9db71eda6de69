#include "control/handlers/handlers.h"
#include "control/handlers/note_samples.h"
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

// What the keys `preset` and `sample/name` have led to. Each is null without its key.
struct NoteSources {
  PresetPointer preset;
  SampleSetPointer sampleSet;
};

Preparation<PresetPointer> prepareNotePatch(ControlServices& services, const std::string& name) {
  if (const PresetPointer known = services.presets.recall(name).value_or(nullptr)) return {known};
  return {.job = [&services, name] { return services.presets.read(name); }};
}

Preparation<NoteSources> prepareNoteSources(ControlServices& services, const OscRequest& request,
                                            std::size_t firstKey) {
  const std::vector<OscValue>& arguments = request.arguments();
  Preparation<PresetPointer> preset;
  Preparation<SampleSetPointer> set;
  for (std::size_t at = firstKey; at + 1 < arguments.size(); at += 2) {
    const auto* text = std::get_if<std::string>(&arguments[at]);
    const std::string key = text ? lowercase(*text) : "";
    if (key == "preset") {
      preset = prepareNotePatch(services, toText(arguments[at + 1]));
    } else if (findParameter(key) == &parameters()[param::sample<"name">()]) {
      set = prepareSampleSet(services, toSampleSetName(arguments[at + 1]));
    }
  }
  return prepareBoth<NoteSources>(std::move(preset), std::move(set));
}

const Parameter& toNoteParameter(const std::string& key) {
  const Parameter* parameter = findParameter(key);
  if (!parameter) {
    std::vector<std::string> known{"freq", "preset"};
    known.insert(known.end(), parameterAddresses().begin(), parameterAddresses().end());
    throw BadInput("unknown key '{}'{}", printable(key), didYouMean(key, known));
  }
  if (parameter->id == param::sample<"name">() || parameter->id == param::sample<"index">()) {
    return *parameter;
  }
  if (parameter->id >= kVoiceParams || parameter->kind != ValueKind::Continuous) {
    throw BadInput("a note can only set continuous per-voice parameters, and {} is not one",
                   parameter->address);
  }
  return *parameter;
}

void startNote(ControlServices& services, NoteSamples& samples, const OscRequest& request,
               NoteOn note, std::size_t firstKey, const NoteSources& sources) {
  std::optional<int> sampleIndex;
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
      if (parameter.id == param::sample<"index">()) {
        sampleIndex = static_cast<int>(toParameterValue(parameter, value));
      }
      if (parameter.kind != ValueKind::Continuous) continue;
      std::erase_if(overrides, [&](const Override& other) { return other.id == parameter.id; });
      overrides.push_back({parameter.id, toParameterValue(parameter, value)});
    }
  }
  if (note.velocity <= 0) {
    if (note.seconds == kUntilReleased) services.feed.send(contextOf(request), NoteOff{note.note});
    return;
  }
  const auto& [preset, sampleSet] = sources;
  NoteSamples::Choice choice{preset ? preset->patch : nullptr};
  if (sampleSet || sampleIndex) {
    const PartModel& part = services.changes.modelAt(request.frame).parts[request.part];
    choice = samples.choose(part, preset, sampleSet, sampleIndex);
  } else if (preset) {
    warnOfMissingSamples(services, request, *preset);
  }
  services.feed.play(contextOf(request), note, overrides, choice.patch, std::move(choice.extras));
}

void addStartsAndEnds(ControlServices& services) {
  const auto start = [&services, samples = std::make_shared<NoteSamples>()](
                         const OscRequest& request, const NoteOn& note, std::size_t firstKey,
                         const NoteSources& sources) {
    startNote(services, *samples, request, note, firstKey, sources);
  };
  services.commands.add(PreparedCommand<NoteSources>{
      .address = "/note/on",
      .prepare =
          [&](const OscRequest& request) { return prepareNoteSources(services, request, 2); },
      .run =
          [start](const OscRequest& request, const NoteSources& sources) {
            request.expectArguments(1, kAnyNumber);
            const std::vector<OscValue>& arguments = request.arguments();
            NoteOn note{toKey(arguments[0])};
            if (arguments.size() > 1) note.velocity = toClamped(arguments[1], 0, 127);
            start(request, note, 2, sources);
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
  services.commands.add(PreparedCommand<NoteSources>{
      .address = "/note/play",
      .prepare =
          [&](const OscRequest& request) { return prepareNoteSources(services, request, 3); },
      .run =
          [start](const OscRequest& request, const NoteSources& sources) {
            request.expectArguments(3, kAnyNumber);
            const std::vector<OscValue>& arguments = request.arguments();
            const NoteOn note{toKey(arguments[0]), toClamped(arguments[1], 0, 127),
                              toClamped(arguments[2], 0, kMaxNoteSeconds)};
            start(request, note, 3, sources);
          },
  });
  services.commands.add({
      .address = "/key/N",
      .run =
          [start](const OscRequest& request) {
            request.expectArguments(1, 1);
            const float velocity = 127 * toClamped(request.arguments()[0], 0, 1);
            start(request, {toKey(request.number), velocity}, 1, {});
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
