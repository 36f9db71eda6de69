#include "control/changes/edit_history.h"

#include <algorithm>

#include "engine/engine_handle.h"
#include "engine/patch/patch.h"
#include "protocol/osc/arguments.h"

namespace descant {
namespace {

constexpr std::size_t kMostSteps = 100;
constexpr std::size_t kMostWaveFiles = 8;  // that one part's steps keep in memory
// Seconds between edits of one drag: of one control, and of two that take turns.
constexpr double kLongestDragPause = 1;
constexpr double kLongestTurn = 0.25;

class HistoryClient : public Client {
 public:
  void send(const OscMessage& /*message*/) override {}
  std::string name() const override { return "undo"; }
};

}  // namespace

EditHistory::EditHistory(ChangeQueue& changes, ModelEditor& editor, const EngineFeed& feed,
                         SampleLibrary& samples)
    : changes_(changes),
      editor_(editor),
      feed_(feed),
      samples_(samples),
      self_(std::make_shared<HistoryClient>()) {
  for (std::size_t part = 0; part < kParts; ++part) parts_[part].present = stateOf(part);
  changes_.addListener(this);
}

EditHistory::State EditHistory::stateOf(std::size_t part) const {
  const PartModel& model = changes_.present().parts[part];
  State state{model.presetName, model.sound};
  if (!state.sound.savedFingerprint) state.sound.savedFingerprint = PartModel().fingerprint();
  state.sound.sample = nullptr;
  for (auto& [key, entry] : state.sound.kit) {
    if (!entry.sample) continue;
    const std::string& name = entry.sample->set;
    if (auto set = samples_.recall(name).value_or(nullptr)) state.sets[name] = std::move(set);
    entry.key.patch = patchWithSample(entry.key.patch->sound, nullptr);
  }
  return state;
}

void EditHistory::clear() {
  for (PartHistory& history : parts_) history.past = history.future = {};
}

void EditHistory::addStep(PartHistory& history, Step step) {
  history.past.push_back(std::move(step));
  if (history.past.size() > kMostSteps) history.past.pop_front();

  std::set<const Wave*> files;
  for (auto each = history.past.rbegin(); each != history.past.rend(); ++each) {
    for (const auto& [name, wave] : each->other.sound.waves) {
      if (!wave.fileName.empty()) files.insert(wave.wave.get());
    }
    if (files.size() > kMostWaveFiles && each != history.past.rbegin()) {
      history.past.erase(history.past.begin(), each.base());
      return;
    }
  }
}

void EditHistory::noteEdit(std::size_t part, const std::string& target) {
  PartHistory& history = parts_[part];
  std::deque<Step>& past = history.past;
  history.future.clear();
  const EngineHandle* engine = feed_.engine();
  const Frame now = engine ? engine->now() : 0;
  const auto goesOn = [&](const Step& step, double pause) {
    return step.targets.contains(target) &&
           (!engine || std::abs(now - step.frame) < pause * engine->settings().rate);
  };

  if (past.empty() || !goesOn(past.back(), kLongestDragPause)) {
    const std::size_t size = past.size();
    if (size >= 2 && past.back().targets.size() == 1 && goesOn(past[size - 2], kLongestTurn)) {
      past[size - 2].targets.merge(past.back().targets);
      past.pop_back();
    } else {
      addStep(history, {history.present, false, {target}});
    }
  }
  past.back().frame = now;
}

void EditHistory::forEachSinceLoad(std::size_t part, const std::function<void(State&)>& visit) {
  PartHistory& history = parts_[part];
  visit(history.present);
  for (std::deque<Step>* steps : {&history.past, &history.future}) {
    for (auto step = steps->rbegin(); step != steps->rend() && !step->isLoad; ++step) {
      visit(step->other);
    }
  }
}

void EditHistory::parameterChanged(std::size_t part, const Parameter& parameter, const Client* by) {
  const ParamId id = parameter.id;
  if (id >= kSoundParams || by == self_.get()) return;
  const Preset& sound = changes_.present().parts[part].sound;
  Preset& known = parts_[part].present.sound;

  if (!parameter.isNumber()) {
    if (sound.list(parameter) != known.list(parameter)) noteEdit(part, parameter.address);
    known.takeStructure(sound);
  } else if (by == nullptr) {  // what MIDI has set in passing is no edit
    forEachSinceLoad(part, [&](State& state) { state.sound.values[id] = sound.values[id]; });
  } else if (sound.values[id] != known.values[id]) {
    noteEdit(part, parameter.address);
    known.values[id] = sound.values[id];
  }
}

void EditHistory::dockChanged(std::size_t part, const OscMessage& change, const Client*) {
  const std::vector<Dock>& docks = changes_.present().parts[part].sound.docks;
  if (docks == parts_[part].present.sound.docks) return;
  noteEdit(part, change.address + (change.arguments.empty() ? "" : describe(change.arguments[0])));
  parts_[part].present.sound.docks = docks;
}

void EditHistory::soundChanged(std::size_t part) {
  PartHistory& history = parts_[part];
  if (history.ownChanges > 0) {
    --history.ownChanges;
    return;
  }
  State before = std::exchange(history.present, stateOf(part));
  const Preset& sound = history.present.sound;
  if (before.name == history.present.name && before.sound.values == sound.values &&
      before.sound.lists == sound.lists && before.sound.docks == sound.docks) {
    return;
  }
  history.future.clear();
  addStep(history, {std::move(before), true});
}

void EditHistory::presetNameChanged(std::size_t part) {
  const PartModel& saved = changes_.present().parts[part];
  forEachSinceLoad(part, [&](State& state) {
    state.name = saved.presetName;
    state.sound.savedFingerprint = saved.sound.savedFingerprint;
  });
  if (!parts_[part].past.empty()) parts_[part].past.back().targets.clear();
}

void EditHistory::undo(const RequestContext& context) {
  take(context, parts_[context.part].past, parts_[context.part].future);
}

void EditHistory::redo(const RequestContext& context) {
  take(context, parts_[context.part].future, parts_[context.part].past);
}

// An edit is taken back by editing, so that held notes follow.
void EditHistory::take(const RequestContext& context, std::deque<Step>& from,
                       std::deque<Step>& to) {
  const NamedWaves defined = changes_.modelAt(context.frame).definedWaves;
  if (from.empty()) return;
  PartHistory& history = parts_[context.part];
  const bool isLoad = from.back().isLoad;
  State state = std::move(from.back().other);
  // Defining a wave is no step.

  for (auto& [name, wave] : state.sound.waves) {
    const auto newer = defined.find(name);
    if (!wave.isPrivate && newer != defined.end()) wave = newer->second;
  }
  from.pop_back();
  const State before = std::exchange(history.present, state);
  to.push_back({before, isLoad});
  if (!history.past.empty()) history.past.back().targets.clear();

  const RequestContext own{context.part, context.frame, self_};
  if (isLoad) {
    Preset sound = state.sound;
    openSample(sound);
    relinkSamples(sound, state.sets);
    ++history.ownChanges;
    return editor_.load(own, state.name, sound, std::make_shared<Patch>(sound.toSound()));
  }
  for (const Parameter& parameter : parameters().first(kSoundParams)) {
    const float value = state.sound.values[parameter.id];
    if (value != before.sound.values[parameter.id]) editor_.setNumber(own, parameter, value);
  }
  if (state.sound.lists != before.sound.lists || state.sound.docks != before.sound.docks) {
    ++history.ownChanges;
    editor_.setStructure(own, state.sound);
  }
}

}  // namespace descant
