#include "control/changes/model_editor.h"

#include <utility>

namespace descant {
namespace {

using Audience = Change::Audience;

bool needsNewPatch(ParamId id) {
  for (std::size_t n = 0; n < kLfos; ++n) {
    if (id == param::lfo<"retrigger">(n)) return true;
  }
  return id == param::sample<"index">();
}

}  // namespace

void ModelEditor::restore(const Model& model) {
  changes_.attach(nullptr);
  changes_.editPresent([&](Model& present) {
    present.parts = model.parts;
    present.serverValues = model.serverValues;
    present.definedWaves = model.definedWaves;
    present.setupName = model.setupName;
    present.midi = model.midi;
  });
  for (std::size_t part = 0; part < kParts; ++part) {
    changes_.announce([=](ModelListener& listener) { listener.soundChanged(part); });
  }
}

// Nobody is named as the sender, since that one has to be told of the new values too.
void ModelEditor::loadSetup(Frame frame, const Setup& setup) {
  const Model& from = *setup.model;
  const auto addWaves = [waves = from.definedWaves](Model& model) {
    NamedWaves all = waves;
    all.insert(model.definedWaves.begin(), model.definedWaves.end());
    model.definedWaves = all.size() > kMaxDefinedWaves ? waves : all;
    return waves.empty() ? Audience::Nobody : Audience::Listeners;
  };
  changes_.commit({0, frame},
                  {{0, Scope::kDefinedWaves}, addWaves, &ModelListener::waveListChanged});
  for (std::size_t part = 0; part < kParts; ++part) loadPart(frame, from, part);
  for (const Parameter& parameter : parameters().subspan(kPartParams)) {
    if (!setup.keptValues.contains(parameter.id))
      setNumber({0, frame}, parameter, from.number(0, parameter.id));
  }
  nameSetup(frame, from.setupName);
}

void ModelEditor::loadPart(Frame frame, const Model& from, std::size_t part) {
  const RequestContext context{part, frame};
  const PartModel& state = from.parts[part];
  for (const Parameter& parameter : parameters().first(kPartParams).subspan(kSoundParams)) {
    setNumber(context, parameter, from.number(part, parameter.id));
  }
  load(context, state.presetName, state.sound, state.patch());
  tune(context, state.tuning);
  changeMap(context, [map = state.controllers](auto& controllers) { controllers = map; });
}

void ModelEditor::nameSetup(Frame frame, const std::string& name) {
  const auto apply = [=](Model& model) {
    model.setupName = name;
    return Audience::Listeners;
  };
  changes_.commit({0, frame}, {{0, Scope::kSetupName}, apply, &ModelListener::setupNameChanged});
}

// The engine gets a value that it has already, since that ends a glide. It gets no second effect.
void ModelEditor::setNumber(const RequestContext& context, const Parameter& parameter, float value,
                            float seconds) {
  changeNumber(context, parameter, value, seconds,
               param::isEffectType(parameter.id) ? Audience::Listeners : Audience::Engine);
}

void ModelEditor::updateNumber(const RequestContext& context, const Parameter& parameter,
                               float value, float seconds) {
  changeNumber(context, parameter, value, seconds, Audience::Nobody);
}

void ModelEditor::replaceByMidi(const RequestContext& context, ParamId id, float value) {
  changeNumber(context, parameters()[id], value, 0, Audience::Engine, true);
}

void ModelEditor::changeNumber(const RequestContext& context, const Parameter& parameter,
                               float value, float seconds, Audience ifSame, bool isByMidi) {
  const ParamId id = parameter.id;
  if (id == param::part<"generator">()) {
    return changeGenerator(context, value, std::min(ifSame, Audience::Listeners));
  }
  const Scope scope = Scope::ofNumber(context.part, id);
  const std::size_t part = scope.part;
  const auto apply = [=](Model& model) {
    const bool differs = value != model.number(part, id);
    std::map<ParamId, float>& replaced = model.parts[part].replacedByMidi;
    if (isByMidi) {
      replaced.try_emplace(id, model.number(part, id));
    } else {
      replaced.erase(id);
    }
    if (differs) model.setNumber(part, id, value);
    if (id == param::voice<"mode">()) model.midi.forgetController(part, cc::kMono);
    if (id == param::voice<"bend_range">()) model.midi.forgetBendRange(part);
    if (id == param::midi<"channel">() && differs) model.midi.forgetAll(part);
    return differs ? Audience::Engine : ifSame;
  };
  const auto announce = [part, &parameter, by = context.by](ModelListener& listener) {
    listener.parameterChanged(part, parameter, by.get());
  };
  changes_.commit(context,
                  {scope, apply, announce, parameter.kind == ValueKind::Continuous ? seconds : 0});
  if (needsNewPatch(id)) {
    changes_.commit(context, {{part, Scope::kStructure}, [](Model&) { return Audience::Engine; }});
  }
}

// The engine cannot edit one generator's voices into another's, so it loads the whole sound.
void ModelEditor::changeGenerator(const RequestContext& context, float value, Audience ifSame) {
  constexpr ParamId kId = param::part<"generator">();
  const auto apply = [=, part = context.part](Model& model) {
    if (value == model.number(part, kId)) return ifSame;
    model.setNumber(part, kId, value);
    return Audience::Engine;
  };
  const auto announce = [context](ModelListener& listener) {
    listener.parameterChanged(context.part, parameters()[kId], context.by.get());
  };
  changes_.commit(context, {.scope = {context.part, Scope::kSound},
                            .apply = apply,
                            .announce = announce,
                            .buildsOnEarlier = true});
}

void ModelEditor::adopt(const ParameterReport& report) {
  const auto apply = [=](Model& model) {
    PartModel& part = model.parts[report.part];
    const bool staysUnedited = report.id < kSoundParams && !part.isEdited();
    model.setNumber(report.part, report.id, report.value);
    if (staysUnedited) part.sound.savedFingerprint = part.fingerprint();
    return Audience::Listeners;
  };
  const auto announce = [=](ModelListener& listener) {
    listener.parameterChanged(report.part, parameters()[report.id], nullptr);
  };
  changes_.commitPast(report.frame, {Scope::ofNumber(report.part, report.id), apply, announce});
}

void ModelEditor::rememberMidi(const RequestContext& context, std::function<void(Model&)> note) {
  const auto apply = [note = std::move(note)](Model& model) {
    note(model);
    return Audience::Nobody;
  };
  changes_.commitPast(context.frame, {{0, Scope::kMidiMemory}, apply});
}

void ModelEditor::setList(const RequestContext& context, const Parameter& parameter,
                          std::vector<OscValue> list, const NamedWaves& waves) {
  auto apply = [part = context.part, id = parameter.id, list = std::move(list),
                waves](Model& model) {
    Preset& sound = model.parts[part].editSound();
    sound.lists[id] = list;
    for (const auto& [name, wave] : waves) sound.waves[name] = wave;
    std::erase_if(sound.waves, [&](const auto& entry) {
      return !entry.second.isPrivate && !sound.usesWave(entry.first);
    });
    return Audience::Engine;
  };
  const auto announce = [context, &parameter](ModelListener& listener) {
    listener.parameterChanged(context.part, parameter, context.by.get());
  };
  changes_.commit(context, {{context.part, Scope::kStructure}, std::move(apply), announce});
}

void ModelEditor::setSampleSet(const RequestContext& context, const SampleSetPointer& set) {
  static constexpr ParamId kId = param::sample<"name">();
  const auto apply = [set, part = context.part](Model& model) {
    Preset& sound = model.parts[part].editSound();
    sound.lists[kId] = {set ? set->name() : std::string()};
    sound.sampleSet = set;
    openSample(sound);
    return Audience::Engine;
  };
  const auto announce = [context](ModelListener& listener) {
    listener.parameterChanged(context.part, parameters()[kId], context.by.get());
  };
  changes_.commit(context, {{context.part, Scope::kStructure}, apply, announce});
}

void ModelEditor::setStructure(const RequestContext& context, const Preset& sound) {
  const auto apply = [sound, part = context.part](Model& model) {
    Preset& own = model.parts[part].editSound();
    own.takeStructure(sound);
    openSample(own);
    return Audience::Engine;
  };
  const auto announce = [part = context.part](ModelListener& listener) {
    listener.soundChanged(part);
  };
  changes_.commit(context, {{context.part, Scope::kStructure}, apply, announce});
}

void ModelEditor::relink(std::size_t part, const SampleSets& sets) {
  const auto apply = [=](Model& model) {
    if (!relinkSamples(model.parts[part].sound, sets)) return Audience::Nobody;
    model.parts[part].compiled = nullptr;
    return Audience::Engine;
  };
  changes_.commit({part}, {{part, Scope::kStructure}, apply});
}

void ModelEditor::editDock(const RequestContext& context, const Parameter& parameter,
                           std::string address, DockEdit edit) {
  const auto done = std::make_shared<OscMessage>();
  auto apply = [part = context.part, &parameter, edit = std::move(edit), done](Model& model) {
    std::vector<Dock> docks = model.parts[part].sound.docks;
    DockEditor editor(docks, parameter);
    *done = edit(editor);
    model.parts[part].editSound().docks = std::move(docks);
    return Audience::Engine;
  };
  const auto announce = [context, done](ModelListener& listener) {
    listener.dockChanged(context.part, *done, context.by.get());
  };
  changes_.commit(
      context,
      {{context.part, Scope::kStructure}, std::move(apply), announce, 0, std::move(address)});
}

void ModelEditor::load(const RequestContext& context, const std::string& name, const Preset& preset,
                       const std::shared_ptr<const Patch>& patch,
                       const std::map<ParamId, float>& replacedByMidi) {
  const std::size_t part = context.part;
  auto apply = [=](Model& model) {
    PartModel& state = model.parts[part];
    state.presetName = name;
    const auto before = state.sound.values;
    state.sound = preset;
    state.compiled = patch;
    if (std::exchange(state.sound.lacksDx7Controllers, false)) {
      for (const ParamId id : param::kDx7Controller.ids()) {
        if (before[id] != preset.values[id]) model.setNumber(part, id, before[id]);
      }
    }
    state.definedSinceLoad.clear();
    std::erase_if(state.replacedByMidi, [](const auto& old) { return old.first < kSoundParams; });
    state.replacedByMidi.insert(replacedByMidi.begin(), replacedByMidi.end());
    if (!preset.savedFingerprint) state.sound.savedFingerprint = state.fingerprint();
    return Audience::Engine;
  };
  changes_.commit(context, {{part, Scope::kSound}, std::move(apply), [=](ModelListener& listener) {
                              listener.soundChanged(part);
                            }});
}

void ModelEditor::rename(std::size_t part, const std::string& oldName, const std::string& name,
                         std::size_t fingerprint) {
  const auto apply = [=](Model& model) {
    if (model.parts[part].presetName != oldName) return Audience::Nobody;
    model.parts[part].presetName = name;
    model.parts[part].sound.savedFingerprint = fingerprint;
    return Audience::Listeners;
  };
  changes_.commit({part}, {{part, Scope::kSound}, apply, [=](ModelListener& listener) {
                             listener.presetNameChanged(part);
                           }});
}

void ModelEditor::describe(const RequestContext& context, std::function<void(std::string&)> edit) {
  const auto apply = [part = context.part, edit = std::move(edit)](Model& model) {
    edit(model.parts[part].sound.description);
    return Audience::Nobody;
  };
  changes_.commit(context, {{context.part, Scope::kStructure}, apply});
}

void ModelEditor::tune(const RequestContext& context, std::optional<PartTuning> tuning) {
  const std::size_t part = context.part;
  auto apply = [part, tuning = std::move(tuning)](Model& model) {
    model.parts[part].tuning = tuning;
    return Audience::Engine;
  };
  changes_.commit(context, {{part, Scope::kTuning}, std::move(apply), [=](ModelListener& listener) {
                              listener.tuningChanged(part);
                            }});
}

void ModelEditor::mapController(const RequestContext& context, const Mapping& mapping,
                                KnobMode mode) {
  changeMap(context, [=](auto& controllers) { controllers[mapping] = mode; });
}

void ModelEditor::unmapController(const RequestContext& context,
                                  std::optional<std::uint8_t> controller, ParamId id) {
  changeMap(context, [=](auto& controllers) {
    std::erase_if(controllers, [&](const auto& entry) {
      return entry.first == Mapping(controller.value_or(entry.first.first), id);
    });
  });
}

void ModelEditor::changeMap(const RequestContext& context,
                            std::function<void(std::map<Mapping, KnobMode>&)> edit) {
  const std::size_t part = context.part;
  const auto apply = [part, edit = std::move(edit)](Model& model) {
    PartModel& state = model.parts[part];
    const std::map<Mapping, KnobMode> before = state.controllers;
    const std::bitset<128> claimed = state.claimedControllers();
    edit(state.controllers);
    // What a controller sent while it was mapped was no volume or pan.
    const std::bitset<128> freed = claimed & ~state.claimedControllers();
    for (std::uint8_t number = 0; number < cc::kSoundOff; ++number) {
      if (freed[number]) model.midi.forgetController(part, number);
    }
    return state.controllers == before ? Audience::Nobody : Audience::Engine;
  };
  changes_.commit(context, {{part, Scope::kControllerMap}, apply, [=](ModelListener& listener) {
                              listener.controllerMapChanged(part);
                            }});
}

void ModelEditor::define(const RequestContext& context, const std::string& name,
                         const NamedWave& wave) {
  const auto apply = [=](Model& model) {
    model.definedWaves[name] = wave;
    return Audience::Listeners;
  };
  changes_.commit(context, {{0, Scope::kDefinedWaves}, apply, &ModelListener::waveListChanged});
  for (std::size_t part = 0; part < kParts; ++part) {
    const auto replace = [=](Model& model) {
      PartModel& state = model.parts[part];
      state.definedSinceLoad.insert(name);
      const auto used = state.sound.waves.find(name);
      if (used == state.sound.waves.end() || used->second.isPrivate) return Audience::Nobody;
      state.editSound().waves[name] = wave;
      return Audience::Engine;
    };
    changes_.commit({part, context.frame, context.by}, {{part, Scope::kStructure}, replace});
  }
}

void ModelEditor::undefine(const RequestContext& context, const std::string& name) {
  const auto apply = [=](Model& model) {
    model.definedWaves.erase(name);
    for (PartModel& part : model.parts) part.definedSinceLoad.erase(name);
    return Audience::Listeners;
  };
  changes_.commit(context, {{0, Scope::kDefinedWaves}, apply, &ModelListener::waveListChanged});
}

void ModelEditor::setPresetNames(std::vector<std::string> names) {
  setNames(&Model::presetNames, std::move(names), &ModelListener::presetListChanged);
}

void ModelEditor::setWaveFiles(std::vector<std::string> names) {
  setNames(&Model::waveFiles, std::move(names), &ModelListener::waveListChanged);
}

void ModelEditor::setSetupNames(std::vector<std::string> names) {
  setNames(&Model::setupNames, std::move(names), &ModelListener::setupListChanged);
}

void ModelEditor::setSampleCounts(SampleCounts counts) {
  if (counts == changes_.present().sampleCounts) return;
  changes_.editPresent([&](Model& model) { model.sampleCounts = std::move(counts); });
  changes_.announce(&ModelListener::sampleListChanged);
}

void ModelEditor::setNames(std::vector<std::string> Model::*list, std::vector<std::string> names,
                           void (ModelListener::*notice)()) {
  if (names == changes_.present().*list) return;
  changes_.editPresent([&](Model& model) { model.*list = std::move(names); });
  changes_.announce(notice);
}

}  // namespace descant
