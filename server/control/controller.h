// The control layer as io sees it. Control thread only. It knows no socket, JACK or wall clock.
#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "control/dispatch/osc_command.h"
#include "control/files/folders.h"
#include "control/files/samples/sample_options.h"
#include "control/model/model.h"
#include "control/worker.h"

namespace descant {

class EngineHandle;
class FileStore;
class Meters;
class Saves;
struct PresetLookup;

// Set-ups that the program changes of one MIDI channel choose among, from program 0.
struct SetList {
  std::optional<int> channel;  // from 0; there are names if it is given
  std::vector<std::string> names;
};

struct ControllerOptions {
  Folders folders;
  std::function<void(const std::string&)> warn;  // a line for the log; already rate-limited
  bool ignoresPrograms = false;                  // MIDI program changes
  bool isOffline = false;                        // nothing is deferred, refused or rate-limited
  SetList setList;
  SampleOptions samples;
  std::function<void(const std::string&)> inform;  // a line for the log that is no warning
  bool resetsKeepSounds = false;                   // those of General MIDI, GS and XG
};

class Controller {
 public:
  Controller(ControllerOptions options, Worker& worker);
  ~Controller();

  // ---- Setting up. These read files on the calling thread, and throw BadInput.

  void loadPreset(std::size_t part, std::string_view name);
  void loadSetup(const std::string& name);

  // If a backup has brought one since the last call, as a set-up.
  void loadRestoredState();
  // Takes everything from a saved state.
  void restore(const Model& model);

  // For reading a saved state: where the waves and kits that it names come from.
  PresetLookup presetLookup();

  // Has the worker list the folders and read every preset, so that first uses are on time. What
  // was loaded until now cannot be undone.
  void warmUp();

  // Call it about once a second: the worker looks for files that are new or have changed, and
  // a part that cannot play its sample is named in a warning. Offline it does only the latter.
  void refreshFiles();
  // Gives up listing and loading them, so that the worker can stop soon.
  void stopLoadingSamples();

  // ---- The engine.

  // A new engine gets the whole model. Null while there is no audio: the schedule is emptied, notes
  // are dropped, and everything else acts at once. Detach an engine before destroying it.
  void attach(EngineHandle* engine);

  // How long before its frame a bundle goes to the engine: a period or two, plus the worst delay of
  // a call to poll().
  void setLookahead(Frame frames);

  // ---- Input.

  // `at` may be kAtOnce.
  void receive(std::vector<OscMessage> bundle, Frame at, const std::shared_ptr<Client>& client);
  void receiveMidi(const MidiMessage& message, Frame at, SenderId sender);
  void receiveSysex(std::span<const std::uint8_t> piece, Frame at, SenderId sender);

  // kAnonymousSender when all are taken. Releasing or closing that one does nothing.
  SenderId openSender();
  // Releases what the sender holds, after all that it has sent. Closing also frees its number.
  void releaseSender(SenderId sender);
  void closeSender(SenderId sender);

  // Dispatches what is due, reads the engine's reports and sends deferred replies. Call it after
  // input, after a worker's `done`, at nextDue(), and every few milliseconds while isWaiting() or
  // while JACK MIDI may come in.
  void poll();

  // The value of EngineHandle::now() at which poll() next has work, or kNever.
  Frame nextDue() const;

  // Whether a /sync or a backlog waits for the audio thread.
  bool isWaiting() const;

  // Stream transports stop reading meanwhile, well before anything is refused.
  bool isCongested() const;

  // Messages refused for want of room, and notes that came while there was no engine.
  std::uint64_t dropped() const;

  // The frame by which every note with a length has been released.
  Frame lastNoteEnd() const;

  // What the loaded samples take of their budget.
  std::size_t sampleBytes() const;

  // ---- Output.

  // Gets each MIDI message that the engine sends, during poll(). May be null.
  void setMidiOutput(std::function<void(Frame, const MidiMessage&)> output);
  // For a new receiver: sends all mapped controllers, if any are to be sent.
  void announceMidiOutput();

  // ---- Commands.

  // One that has no `urgency` of its own is never refused.
  void addCommand(OscCommand command);

  // Throws the BadInput that a message to this address would get as an /error.
  void checkAddress(const std::string& address) const;

  // Rate-limited, and logged.
  void sendError(Client& client, std::string_view address, std::string_view cause);

  // For a command that writes a file.
  Saves& saves();
  FileStore& files();

  // ---- State.

  // Null while there is no engine. A new engine has them off.
  Meters* meters();
  const Model& model() const;
  const Folders& folders() const;
  void addListener(ModelListener* listener);
  void removeListener(ModelListener* listener);

 private:
  struct Core;

  std::unique_ptr<Core> core_;
};

}  // namespace descant
