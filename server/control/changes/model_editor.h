// Every way in which the model can change. What it is given has been checked. Control thread.
#pragma once

#include "control/changes/change_queue.h"
#include "control/model/dock_editor.h"
#include "control/model/preset_samples.h"
#include "engine/commands/report.h"

namespace descant {

class ModelEditor {
 public:
  // Changes a dock, and returns the /part/N/dock/... message that says so in its plain form.
  using DockEdit = std::function<OscMessage(DockEditor&)>;

  explicit ModelEditor(ChangeQueue& changes) : changes_(changes) {}

  // Takes everything from a saved state. An engine that is attached has to be attached again.
  void restore(const Model& model);

  // All on the one frame. Its defined waves join the others, unless they would be too many.
  void loadSetup(Frame frame, const Setup& setup);
  void nameSetup(Frame frame, const std::string& name);

  void setNumber(const RequestContext& context, const Parameter& parameter, float value,
                 float seconds = 0);
  // The same, but nobody is told if it has that value already.
  void updateNumber(const RequestContext& context, const Parameter& parameter, float value,
                    float seconds = 0);
  // As setNumber(), but PartModel::replacedByMidi keeps the value from before.
  void replaceByMidi(const RequestContext& context, ParamId id, float value);
  // For what the engine has changed by itself.
  void adopt(const ParameterReport& report);
  void rememberMidi(const RequestContext& context, std::function<void(Model&)> note);

  void setList(const RequestContext& context, const Parameter& parameter,
               std::vector<OscValue> list, const NamedWaves& waves);
  // Null is none.
  void setSampleSet(const RequestContext& context, const SampleSetPointer& set);
  // For sets whose files have changed, and samples for which there was no room.
  void relink(std::size_t part, const SampleSets& sets);
  // What `edit` throws is an error for `address`.
  void editDock(const RequestContext& context, const Parameter& parameter, std::string address,
                DockEdit edit);
  void load(const RequestContext& context, const std::string& name, const Preset& preset,
            const std::shared_ptr<const Patch>& patch,
            const std::map<ParamId, float>& replacedByMidi = {});
  // Unless the part has loaded another sound than `oldName` meanwhile.
  void rename(std::size_t part, const std::string& oldName, const std::string& name,
              std::size_t fingerprint);
  // Takes the lists, waves, samples and docks of `sound`, for sounding notes too.
  void setStructure(const RequestContext& context, const Preset& sound);
  void describe(const RequestContext& context, std::function<void(std::string&)> edit);
  void tune(const RequestContext& context, std::optional<PartTuning> tuning);
  void mapController(const RequestContext& context, const Mapping& mapping, KnobMode mode);
  // From one controller, or from all.
  void unmapController(const RequestContext& context, std::optional<std::uint8_t> controller,
                       ParamId id);

  // Parts that play the wave take the new one, unless theirs is private.
  void define(const RequestContext& context, const std::string& name, const NamedWave& wave);
  void undefine(const RequestContext& context, const std::string& name);
  void setPresetNames(std::vector<std::string> names);
  void setWaveFiles(std::vector<std::string> names);
  void setSetupNames(std::vector<std::string> names);
  void setSampleCounts(SampleCounts counts);

 private:
  void changeNumber(const RequestContext& context, const Parameter& parameter, float value,
                    float seconds, Change::Audience ifSame, bool isByMidi = false);
  void changeMap(const RequestContext& context,
                 std::function<void(std::map<Mapping, KnobMode>&)> edit);

  void changeGenerator(const RequestContext& context, float value, Change::Audience ifSame);
  void loadPart(Frame frame, const Model& from, std::size_t part);
  void setNames(std::vector<std::string> Model::*list, std::vector<std::string> names,
                void (ModelListener::*notice)());

  ChangeQueue& changes_;
};

}  // namespace descant
