// The handlers of this layer's OSC commands. Each command is declared in protocol/osc/commands.cpp,
// and gets its handler in one of these functions.
#pragma once

#include "control/changes/edit_history.h"
#include "control/controller.h"
#include "control/dispatch/command_table.h"
#include "control/dispatch/dispatcher.h"
#include "control/dispatch/engine_queries.h"
#include "control/dispatch/saves.h"
#include "control/feedback/notices.h"
#include "control/files/presets/preset_library.h"
#include "control/files/samples/sample_library.h"
#include "control/files/store/file_store.h"

namespace descant {

// What commands work with. It outlives them.
struct ControlServices {
  ControlServices(ControllerOptions given, Worker& slowWork)
      : options(std::move(given)), worker(slowWork) {}

  const ControllerOptions options;
  Worker& worker;
  CommandTable commands;
  Replies replies{options.warn, options.isOffline};
  EngineFeed feed;
  ChangeQueue changes{feed, replies, options.isOffline};
  ModelEditor editor{changes};
  Dispatcher dispatcher{commands, feed, replies, worker, options.isOffline};
  EngineQueries queries{feed, replies};
  WaveLibrary waves{options.folders};
  Notices notices{options.isOffline};
  SampleLibrary samples{options.folders, options.samples, worker, notices};
  PresetLibrary presets{options.folders, waves, samples, worker};
  FileStore files{options.folders, options.samples, presets, notices};
  EditHistory history{changes, editor, feed, samples};
  Saves saves;
  std::function<void(const OscRequest&)> afterSenderCloses;
};

void addParameterCommand(ControlServices& services);
void addServerCommands(ControlServices& services);
void addNoteCommands(ControlServices& services);
void addDockCommands(ControlServices& services);
void addWaveCommands(ControlServices& services);
void addSampleCommands(ControlServices& services);
void addDx7Commands(ControlServices& services);
void addPresetCommands(ControlServices& services);
void addEditCommands(ControlServices& services);
void addSetupCommands(ControlServices& services);
void addTuningCommands(ControlServices& services);
void addMidiCommands(ControlServices& services);
void addTransportCommands(ControlServices& services);
void addDirtCommands(ControlServices& services);

// ---- What several of them share.

// "/part/3" if the request's address has it, else nothing.
std::string partPrefixOf(const OscRequest& request);

// At the request's address; in several messages if one packet cannot hold them.
void replyWithNames(const OscRequest& request, const std::vector<std::string>& names);

// The request's part as a query finds it: once the changes to it that are under way have acted.
struct PartAnswer {
  Frame frame;  // from which it may be shown
  const Model& model;
  const PartModel& part;
};
PartAnswer askAboutPart(ControlServices& services, const OscRequest& request);
// At the request's address.
void replyAboutPart(ControlServices& services, const OscRequest& request,
                    const std::function<std::vector<std::string>(const PartModel&)>& read);

// As OscCommand::prepare, for a query whose answer the sender's saves may change.
void awaitSaves(ControlServices& services, OscRequest& request);

// Loads it, and sends its warnings to the request's sender.
void installSetup(ControlServices& services, const OscRequest& request, Frame frame,
                  const Setup& setup);

// For a preset that a note plays without loading it: says once which of its sets are missing.
void warnOfMissingSamples(ControlServices& services, const OscRequest& request,
                          const LoadedPreset& loaded);

// Fetches a set of samples; an unknown one is an error. Null for the empty name.
Preparation<SampleSetPointer> prepareSampleSet(ControlServices& services, const std::string& name);

// For a struct of two things that are prepared.
template <class Both, class First, class Second>
Preparation<Both> prepareBoth(Preparation<First> first, Preparation<Second> second) {
  if (!first.job && !second.job) return {{std::move(first.value), std::move(second.value)}};
  return {.job = [first = std::move(first), second = std::move(second)] {
    return Both{first.job ? first.job() : first.value, second.job ? second.job() : second.value};
  }};
}

// One whole message, for the parts that listen to its channel. Other SysEx is skipped.
void receiveDx7Sysex(ControlServices& services, const OscRequest& request, RequestContext context,
                     std::span<const std::uint8_t> sysex);

TransportSource transportSourceOf(const Model& model);

// Silences everything and empties the schedule.
void panicFor(ControlServices& services, const OscRequest& request);

// A name that no file has may yet be a defined wave when its message is due, so a failure is kept
// until then.
template <class T>
using OrError = std::variant<T, std::string>;
using FetchedWaves = std::map<std::string, OrError<NamedWave>>;

// Fetches waves by their keys; takeWaves() then gives those that `part` would play, or throws.
// It also gives each name in the list the letter case of the wave that it leads to.
Preparation<FetchedWaves> prepareWaves(ControlServices& services, const OscRequest& request,
                                       std::vector<std::string> keys);
NamedWaves takeWaves(const Model& model, std::size_t part, const FetchedWaves& fetched,
                     const Parameter& parameter, std::vector<OscValue>& list);

}  // namespace descant
