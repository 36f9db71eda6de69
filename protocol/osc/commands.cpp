#include "protocol/osc/commands.h"

#include <algorithm>
#include <array>

namespace descant {

std::span<const CommandSpec> commandSpecs() {
  using enum CommandGroup;
  // clang-format off
  static constexpr auto kAll = std::to_array<CommandSpec>({
    {Server, "/sync", "id", "i",
     "Answers /synced id once the sender's earlier untimed messages have acted and its saves are on the disk"},
    {Server, "/panic", "", "", "Fades all sound, lifts the pedals and empties the schedule"},
    {Server, "/midi", "byte...", "iii",
     "MIDI as if from a port: an m argument, a blob, or numbers. Running status lasts for one message",
     "midi.md"},
    {Server, "/transport/start", "", "", "Runs from beat 0", "time.md"},
    {Server, "/transport/stop", "", "", "Holds the position. LFOs and arpeggiators run on at the tempo"},
    {Server, "/transport/continue", "", "", "Runs from the held position"},
    {Server, "/transport/beat", "beat", "f", "Moves the position to that beat; without one, answers with it"},
    {Server, "/transport/running", "", "", "Answers 1, or 0 while the position is held"},
    {Server, "/link/follow", "beat tempo playing", "ffi",
     "Says where an Ableton Link session is, as descant-link does", "time.md#ableton-link"},
    {Server, "/song/start", "[channels drums programs]", "iii",
     "Begins song mode, as a MIDI file does", "midi.md#songs"},
    {Server, "/song/reset", "channels is_gs", "ii", "Resets some of a song's channels"},
    {Server, "/song/end", "", "", "Ends song mode; the parts keep their sounds"},
    {Server, "/wave/series", "name shape count [window]", "ssis",
     "Defines a wave as the first partials of a saw, ramp, square or triangle",
     "waves.md#your-own-waves"},
    {Server, "/wave/partials", "name window (number amplitude phase)...", "ssiff",
     "Defines a wave by its partials"},
    {Server, "/wave/remove", "name", "s", "Forgets a defined wave that no part plays"},
    {Server, "/wave/list", "", "", "Answers with the names of the waves"},
    {Server, "/preset/list", "", "", "Answers with the names of the presets"},
    {Server, "/preset/info", "name", "s",
     "Answers with a preset's name, category, description and tags", "presets.md#labels"},
    {Server, "/sample/list", "", "", "Answers with the name and the number of files of each set",
     "samples.md#sets"},
    {Server, "/warning/list", "", "", "Answers with the last 32 of the warnings that are given only once"},
    {Server, "/tuning/list", "", "",
     "Answers with the names of the scales and key maps, with their extensions"},
    {Server, "/setup/load", "name", "s",
     "Swaps all the parts, the mixer and the buses, on one frame", "mixer.md#set-ups"},
    {Server, "/setup/save", "name", "s", "Saves all of that in the state directory"},
    {Server, "/setup/remove", "name", "s", "Removes a set-up of the state directory"},
    {Server, "/setup/list", "", "", "Answers with the names of the set-ups"},
    {Server, "/setup/name", "", "", "Answers with the name of the set-up last loaded or saved"},
    {Server, "/dx7/list", "[bank]", "", "Answers with the names of the DX7 banks, or of one's voices",
     "dx7.md#banks"},
    {Server, "/dirt/play", "(key value)...", "ss", "Plays an event of Tidal, Strudel or Sardine",
     "clients/tidal.md#keys"},
    {Server, "/dirt/handshake", "", "", "Answers as SuperDirt does"},
    {Server, "/c_set", "(bus value)...", "if", "Sets control buses, which events may follow",
     "clients/tidal.md#control-buses"},

    {Live, "/status", "", "", "Answers /status/reply with key, value pairs", "running.md#status"},
    {Live, "/subscribe", "[port]", "", "Sends the whole state, then every change",
     "network.md#subscriptions"},
    {Live, "/subscribe/norm", "[port]", "", "Subscribes to values of 0 to 1, under /norm"},
    {Live, "/unsubscribe", "[port]", "", "Ends a subscription"},
    {Live, "/subscribe/meters", "[port]", "",
     "Sends the peaks of the parts and buses, 20 times a second", "mixer.md#meters"},
    {Live, "/unsubscribe/meters", "[port]", "", "Ends that"},
    {Live, "/record/start", "[name]", "", "Records the output to a WAV file in recordings/",
     "running.md#recording"},
    {Live, "/record/stop", "", "", "Ends the recording"},
    {Live, "/monitor/start", "", "", "Streams the output to this TCP or WebSocket connection",
     "network.md#the-monitor-stream"},
    {Live, "/monitor/stop", "", "", "Ends the stream of the output"},

    {Notes, "/note/on", "note [velocity [key value]...]", "ff",
     "Starts a note. Velocity is 0 to 127, by default 100; 0 releases it", "protocol.md#notes"},
    {Notes, "/note/off", "note", "f", "Releases every held note of that number"},
    {Notes, "/note/play", "note velocity seconds [key value]...", "fff",
     "Plays a note that releases itself, on the frame"},
    {Notes, "/key/N", "strength", "f",
     "Starts note N at a strength from 0 to 1, for button grids; 0 releases it"},
    {Notes, "/note/bend", "note value", "ff", "Bends one sounding note, in semitones"},
    {Notes, "/note/pressure", "note value", "ff", "Sets one note's pressure, from 0 to 1"},
    {Notes, "/note/timbre", "note value", "ff", "Sets one note's timbre, from 0 to 1"},
    {Notes, "/sustain", "down", "i", "The sustain pedal: 0 or 1"},
    {Notes, "/bend", "amount", "f", "Bends the part, from -1 to 1 of voice/bend_range"},
    {Notes, "/notes_off", "", "", "Releases the part's notes, also those that a pedal holds"},

    {Docks, "/dock/attach", "parameter source depth [add|scale]", "ssfs",
     "Lets a source move a parameter, by a depth of -1 to 1; sent again, it changes the depth",
     "protocol.md#docks"},
    {Docks, "/dock/detach", "parameter [source]", "ss",
     "Removes one source, or resets the whole dock, mode too"},
    {Docks, "/dock/mode", "parameter mean|sum", "ss",
     "Chooses how a dock combines its sources; mean until set"},
    {Docks, "/dock/sidechain", "parameter master slave", "sss",
     "Lets one attached source move the depth of another"},
    {Docks, "/dock/unchain", "parameter master slave", "sss", "Undoes a side-chain"},
    {Docks, "/dock/list", "[parameter]", "",
     "Answers with the messages that would rebuild the docks; follow it with /sync to find their end"},

    {Sounds, "/preset/load", "name", "s", "Swaps the part's whole sound", "presets.md"},
    {Sounds, "/preset/save", "name", "s", "Saves the part's sound in the state directory"},
    {Sounds, "/dx7/export", "name", "s", "Saves the part's DX7 voice as a .syx file", "dx7.md#sysex"},
    {Sounds, "/preset/name", "", "",
     "Answers with the name that the sound was last loaded or saved under"},
    {Sounds, "/tuning/load", "[scl [kbm]]", "s",
     "Tunes the part from Scala files, or without any to twelve equal steps"},
    {Sounds, "/tuning/name", "", "",
     "Answers with the names of the tuning's files, if there are any"},
    {Sounds, "/wave/shape", "name", "s", "Answers with the name and 128 samples of one cycle, or of a table's first frame"},
    {Sounds, "/midi/map", "[parameter [controller [mode]]]", "si",
     "Lets controller 0 to 119 set a parameter along its /norm scale; without one, answers with the mappings",
     "midi.md#knobs"},
    {Sounds, "/midi/learn", "[parameter [controller [mode]]]", "s",
     "Maps the next controller that moves, and answers with its /midi/map; without a parameter, stops waiting"},
    {Sounds, "/midi/unmap", "parameter [controller]", "s",
     "Frees a parameter from one controller, or from all"},
  });
  // clang-format on
  return kAll;
}

const CommandSpec* findCommandSpec(std::string_view address) {
  const auto all = commandSpecs();
  const auto found = std::ranges::find(all, address, &CommandSpec::address);
  return found == all.end() ? nullptr : &*found;
}

}  // namespace descant
