// Undo and redo of each part's edits and loads. Control thread.
#pragma once

#include <deque>
#include <set>

#include "control/changes/model_editor.h"
#include "control/files/samples/sample_library.h"

namespace descant {

class EditHistory : public ModelListener {
 public:
  EditHistory(ChangeQueue& changes, ModelEditor& editor, const EngineFeed& feed,
              SampleLibrary& samples);

  // Both do nothing if there is no such step.
  void undo(const RequestContext& context);
  void redo(const RequestContext& context);
  std::size_t undoSteps(std::size_t part) const { return parts_[part].past.size(); }
  std::size_t redoSteps(std::size_t part) const { return parts_[part].future.size(); }
  // For the sounds that the daemon starts with, which are no step.
  void clear();

  void parameterChanged(std::size_t part, const Parameter& parameter, const Client* by) override;
  void dockChanged(std::size_t part, const OscMessage& change, const Client* by) override;
  void soundChanged(std::size_t part) override;
  void presetNameChanged(std::size_t part) override;

 private:
  // It holds no sample's audio, which would count against their memory.
  struct State {
    std::string name;
    Preset sound;
    SampleSets sets;
  };
  struct Step {
    State other;  // on its far side from the present
    bool isLoad = false;
    std::set<std::string> targets;  // what it has edited; empty once it can grow no more
    Frame frame = 0;                // of its last edit
  };
  struct PartHistory {
    State present;
    std::deque<Step> past, future;  // the nearest last
    int ownChanges = 0;             // to the whole sound, that have yet to be announced
  };

  State stateOf(std::size_t part) const;
  void noteEdit(std::size_t part, const std::string& target);
  void addStep(PartHistory& history, Step step);
  void take(const RequestContext& context, std::deque<Step>& from, std::deque<Step>& to);
  // For the present, and each state that no load is between it and.
  void forEachSinceLoad(std::size_t part, const std::function<void(State&)>& visit);

  ChangeQueue& changes_;
  ModelEditor& editor_;
  const EngineFeed& feed_;
  SampleLibrary& samples_;
  std::shared_ptr<Client> self_;  // whom its own changes are by
  std::vector<PartHistory> parts_{kParts};
};

}  // namespace descant
