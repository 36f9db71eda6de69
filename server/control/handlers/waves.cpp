#include "control/files/letter_case.h"
#include "control/handlers/handlers.h"
#include "control/model/values.h"
#include "dsp/waves/wavetable_builder.h"
#include "protocol/bad_input.h"
#include "protocol/osc/arguments.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr std::size_t kShapeSamples = 128;
constexpr std::size_t kDefinedWaveBytes = std::size_t{256} << 10;  // tables, roughly

using Names = std::vector<std::string>;

template <class Fetch>
auto keepingError(Fetch fetch) -> OrError<decltype(fetch())> {
  try {
    return fetch();
  } catch (const BadInput& error) {
    return error.what();
  }
}

template <class T>
const T& valueOrThrow(const OrError<T>& outcome) {
  if (const auto* error = std::get_if<std::string>(&outcome)) throw BadInput("{}", *error);
  return std::get<T>(outcome);
}

const NamedWave* findDefinedWave(const Model& model, std::size_t part, const std::string& name) {
  if (model.parts[part].prefersPrivateWave(name)) return &model.parts[part].sound.waves.at(name);
  const auto defined = model.definedWaves.find(name);
  return defined == model.definedWaves.end() ? nullptr : &defined->second;
}

// The name as its wave spells it. An exact match beats any other, and a defined wave beats a file.
// `fileName` is the spelling of the file that the name leads to, or empty.
std::string spellingOf(const Model& model, std::size_t part, const std::string& name,
                       const std::string& fileName) {
  if (name == fileName || findDefinedWave(model, part, name)) return name;
  const std::string folded = foldCase(name);
  for (const NamedWaves* waves : {&model.parts[part].sound.waves, &model.definedWaves}) {
    for (const auto& [known, wave] : *waves) {
      if (wave.recipe && foldCase(known) == folded) return known;
    }
  }
  return fileName.empty() ? name : fileName;
}

Preparation<NamedWave> prepareDefinition(const OscRequest& request, WaveRecipe recipe) {
  checkDefinedWaveName(toText(request.arguments()[0]));
  return {.job = [recipe = std::move(recipe)] { return defineWave(recipe); }};
}

Window toWindow(const OscValue& value) {
  return static_cast<Window>(toChoice(value, windowNames(), "the window"));
}

Preparation<NamedWave> prepareSeries(const OscRequest& request) {
  request.expectArguments(3, 4);
  const std::vector<OscValue>& arguments = request.arguments();
  WaveRecipe recipe{static_cast<Series>(toChoice(arguments[1], seriesNames(), "the shape")),
                    toPartialCount(arguments[2])};
  if (arguments.size() == 4) recipe.window = toWindow(arguments[3]);
  return prepareDefinition(request, std::move(recipe));
}

Preparation<NamedWave> preparePartials(const OscRequest& request) {
  const std::vector<OscValue>& arguments = request.arguments();
  request.expectArguments(5, arguments.size());
  if (arguments.size() % 3 != 2) throw BadInput("each partial takes a number, amplitude and phase");
  WaveRecipe recipe{.window = toWindow(arguments[1])};
  for (std::size_t at = 2; at < arguments.size(); at += 3) {
    recipe.partials.push_back(toPartial(arguments[at], arguments[at + 1], arguments[at + 2]));
  }
  return prepareDefinition(request, std::move(recipe));
}

void installDefinition(ControlServices& services, const OscRequest& request,
                       const NamedWave& wave) {
  const std::string name = toText(request.arguments()[0]);
  const NamedWaves& defined = services.changes.modelAt(request.frame).definedWaves;
  if (defined.size() >= kMaxDefinedWaves && !defined.contains(name)) {
    throw BadInput("there can be at most {} defined waves; /wave/remove frees one",
                   kMaxDefinedWaves);
  }
  services.editor.define(contextOf(request), name, wave);
}

void removeDefinition(ControlServices& services, const OscRequest& request) {
  request.expectArguments(1, 1);
  const std::string typed = toText(request.arguments()[0]);
  const Model& model = services.changes.modelAt(request.frame);
  const auto defined = findInAnyCase(model.definedWaves, typed);
  if (defined == model.definedWaves.end()) {
    throw BadInput("no wave '{}' is defined", printable(typed));
  }
  const std::string name = defined->first;
  for (std::size_t part = 0; part < kParts; ++part) {
    const NamedWaves& waves = model.parts[part].sound.waves;
    const auto used = waves.find(name);
    if (used != waves.end() && !used->second.isPrivate) {
      throw BadInput("part {} still plays the wave '{}'", part + 1, name);
    }
  }
  services.editor.undefine(contextOf(request), name);
}

// The answer to a question about a wave, unless that turns out to be a defined one.
struct FetchedAnswer {
  OrError<std::vector<OscValue>> values;
  std::string fileName;  // as in NamedWave
};

Preparation<FetchedAnswer> prepareAnswer(
    WaveLibrary& waves, const OscRequest& request,
    const std::function<std::vector<OscValue>(const std::string& name)>& read) {
  return {.job = [&waves, read, name = toText(request.arguments()[0])] {
    FetchedAnswer fetched;
    fetched.values = keepingError([&] {
      if (!isBuiltinWave(name)) fetched.fileName = waves.fileNameOf(name);
      return read(name);
    });
    return fetched;
  }};
}

void answerAboutWave(ControlServices& services, const OscRequest& request,
                     const FetchedAnswer& fetched,
                     const std::function<std::vector<OscValue>(const Wave&)>& ofDefined) {
  const std::string name = toText(request.arguments()[0]);
  const Model& model = services.changes.modelAt(request.frame);
  const NamedWave* defined =
      findDefinedWave(model, request.part, spellingOf(model, request.part, name, fetched.fileName));
  OscMessage answer{request.message.address,
                    defined ? ofDefined(*defined->wave) : valueOrThrow(fetched.values)};
  answer.arguments.insert(answer.arguments.begin(), name);
  request.reply(std::move(answer));
}

std::vector<OscValue> asFloats(const std::vector<double>& cycle) {
  std::vector<OscValue> values(cycle.size());
  std::ranges::transform(cycle, values.begin(),
                         [](double each) { return static_cast<float>(each); });
  return values;
}

void addWaveQueries(ControlServices& services) {
  WaveLibrary& waves = services.waves;
  services.commands.add(PreparedCommand<FetchedAnswer>{
      .address = "/wave/shape",
      .prepare =
          [&](const OscRequest& request) {
            request.expectArguments(1, 2);
            const double position = request.arguments().size() == 1
                                        ? 0
                                        : std::clamp(toNumber(request.arguments()[1]), 0.0, 1.0);
            return prepareAnswer(waves, request, [&waves, position](const std::string& name) {
              return asFloats(waves.cycle(name, kShapeSamples, position));
            });
          },
      .run =
          [&](const OscRequest& request, const FetchedAnswer& fetched) {
            answerAboutWave(services, request, fetched, [](const Wave& wave) {
              return asFloats(cycleOf(wave.table, kShapeSamples));
            });
          },
  });
  services.commands.add(PreparedCommand<FetchedAnswer>{
      .address = "/wave/frames",
      .prepare =
          [&](const OscRequest& request) {
            request.expectArguments(1, 1);
            return prepareAnswer(waves, request, [&waves](const std::string& name) {
              return std::vector<OscValue>{static_cast<int>(waves.frameCount(name))};
            });
          },
      .run =
          [&](const OscRequest& request, const FetchedAnswer& fetched) {
            answerAboutWave(services, request, fetched,
                            [](const Wave&) { return std::vector<OscValue>{1}; });
          },
  });
}

}  // namespace

Preparation<FetchedWaves> prepareWaves(ControlServices& services, const OscRequest& request,
                                       std::vector<std::string> keys) {
  FetchedWaves fetched;
  std::erase_if(keys, [&](const std::string& key) {
    const auto ready = services.waves.ready(key);
    if (ready) fetched[key] = *ready;
    return ready || services.changes.modelAt(request.frame).definedWaves.contains(key);
  });
  if (keys.empty()) return {fetched};
  return {.job = [&services, fetched, keys]() mutable {
    for (const std::string& key : keys) {
      fetched[key] = keepingError([&] { return services.waves.read(key); });
    }
    return fetched;
  }};
}

NamedWaves takeWaves(const Model& model, std::size_t part, const FetchedWaves& all,
                     const Parameter& parameter, std::vector<OscValue>& list) {
  NamedWaves waves;
  for (OscValue& value : list) {
    auto* name = std::get_if<std::string>(&value);
    if (!name || *name == "sine") continue;
    const auto fetched = all.find(waveKey(parameter, *name));
    const auto* file = fetched == all.end() ? nullptr : std::get_if<NamedWave>(&fetched->second);
    *name = spellingOf(model, part, *name, file ? file->fileName : "");
    const NamedWave* defined = findDefinedWave(model, part, *name);
    if (!defined && fetched == all.end()) throw BadInput("the wave '{}' has been removed", *name);
    waves[waveKey(parameter, *name)] = defined ? *defined : valueOrThrow(fetched->second);
  }
  return waves;
}

void addWaveCommands(ControlServices& services) {
  for (const auto& [address, prepare] :
       {std::pair("/wave/series", &prepareSeries), std::pair("/wave/partials", &preparePartials)}) {
    services.commands.add(PreparedCommand<NamedWave>{
        .address = address,
        .prepare = prepare,
        .run = std::bind_front(installDefinition, std::ref(services)),
        .preparedBytes = kDefinedWaveBytes,
    });
  }
  services.commands.add(
      {.address = "/wave/remove", .run = std::bind_front(removeDefinition, std::ref(services))});
  services.commands.add(PreparedCommand<Names>{
      .address = "/wave/list",
      .prepare = [&](const OscRequest&) -> Preparation<Names> {
        return {.job = [&] { return services.options.folders.list(kWaveFiles); }};
      },
      .run =
          [&](const OscRequest& request, const Names& files) {
            services.editor.setWaveFiles(files);
            replyWithNames(request, services.changes.modelAt(request.frame).waveNames());
          },
  });
  addWaveQueries(services);
}

}  // namespace descant
