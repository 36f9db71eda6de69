#include "engine/engine.h"

#include <utility>

#include "engine/commands/mailbox.h"

namespace descant {

namespace {

constexpr std::size_t kMostPostponed = 256;

bool isContinuous(const Action& action) {
  if (const auto* midi = std::get_if<Midi>(&action)) {
    const MidiKind kind = midi->message.kind();
    if (kind == MidiKind::Controller) return cc::isContinuous(midi->message.data1);
    return kind == MidiKind::Bend || kind == MidiKind::KeyPressure ||
           kind == MidiKind::ChannelPressure;
  }
  return std::holds_alternative<Bend>(action) || std::holds_alternative<NoteExpression>(action);
}

// These can come twice or on any frame, as when a late bundle is sorted in, so they must not decide
// when a postponed controller acts.
bool leavesPostponed(const Action& action) {
  return std::holds_alternative<SetParameter>(action) ||
         std::holds_alternative<LoadPatch>(action) || std::holds_alternative<EditPatch>(action) ||
         std::holds_alternative<ClaimControllers>(action) ||
         std::holds_alternative<Marker>(action) || std::holds_alternative<QueryDocks>(action) ||
         std::holds_alternative<QueryTransport>(action);
}

}  // namespace

struct Engine::Applier {
  Part& part() const { return engine.parts_.part(stamp.part, now); }
  Keyboard& keyboard() const { return part().keyboard(); }

  void operator()(const Override& change) const {
    std::vector<Override>& staged = engine.overrides_;
    if (staged.size() < staged.capacity()) staged.push_back(change);
  }
  void operator()(const NoteAttachment& attachment) const {
    engine.notePatch_ = AudioRef(attachment.patch);
    engine.extras_ = AudioRef(attachment.extras);
  }
  void operator()(const NoteOn& note) const {
    const NoteStart start{.note = note,
                          .sender = stamp.sender,
                          .overrides = engine.overrides_,
                          .notePatch = engine.notePatch_.get(),
                          .extras = engine.extras_.get()};
    engine.parts_.play(stamp.part, start, now);
    engine.overrides_.clear();
    engine.notePatch_ = {};
    engine.extras_ = {};
  }
  void operator()(const NoteOff& off) const { keyboard().lift({.note = off.note}, now); }
  void operator()(const NotesOff&) const { keyboard().liftDespitePedals(now); }
  void operator()(const NoteExpression& change) const {
    keyboard().express({.note = change.note}, change.kind, change.value, now);
  }
  void operator()(const Sustain& pedal) const {
    keyboard().setPedal(Pedal::Sustain, pedal.down, stamp.sender);
  }
  void operator()(const Bend& bend) const { part().bend(bend.value, stamp.sender); }

  void operator()(const Midi& midi) const {
    if (midi.message.isForTransport()) {
      return engine.transport_.receive(midi.message, stamp.sender, now);
    }
    if (midi.message.status == kMidiReset) {
      engine.mixer_.flushBuses();
      engine.mixer_.setMidiVolume(1, now, engine.wasHeard_);
    }
    engine.midi_.receive(midi, stamp.sender, now);
  }
  void operator()(const MidiSetting& setting) const { engine.applySetting(setting, now); }
  void operator()(const SetKeyTunings& tunings) const { engine.midi_.tuneKeys(tunings, now); }
  void operator()(const SendMidi& midi) const {
    engine.midiOutput_.send(now + engine.parts_.skipped(), midi.message);
  }
  void operator()(const ClaimControllers& claim) const {
    engine.midi_.claim(stamp.part, claim, now);
  }
  void operator()(const ReleaseSender&) const {
    engine.midi_.releaseSender(stamp.sender);
    engine.midi_.liftSoftAndLegato(stamp.sender, now);
    for (std::size_t n = 0; n < kParts; ++n) engine.parts_.part(n, now).releaseSender(stamp.sender);
  }
  void operator()(const Panic&) const {
    engine.midi_.liftSoftAndLegato(std::nullopt, now);
    engine.mixer_.flushBuses();
    for (std::size_t n = 0; n < kParts; ++n) {
      Part& each = engine.parts_.part(n, now);
      each.fadeOut();
      each.keyboard().setPedal(Pedal::Sustain, false, stamp.sender);
      each.keyboard().setPedal(Pedal::Sostenuto, false, stamp.sender);
    }
  }

  void operator()(const FollowBeat& beat) const { engine.transport_.follow(beat, now); }
  void operator()(const LockBeat& beat) const { engine.transport_.lock(beat, now); }
  void operator()(const MoveTransport& move) const { engine.transport_.move(move, now); }
  void operator()(const QueryTransport& asked) const { engine.endAnswer(asked.query, now); }
  void operator()(const QueryDocks& asked) const {
    engine.reportDocks(engine.parts_.peek(stamp.part));
    engine.endAnswer(asked.query, now);
  }

  void operator()(const SetControlBus& change) const { engine.parts_.setControlBus(change, now); }

  void operator()(const SetParameter& change) const {
    if (change.id >= kPartParams) return engine.setServerParameter(change, now);
    if (change.id >= param::kMixer.first)
      return engine.parts_.setMixerParameter(stamp.part, change, now);
    if (change.id >= kSoundParams) {
      return engine.midi_.setParameter(stamp.part, change.id, change.value, now);
    }
    // Sent only in case an earlier change turned up, so it must not even cut the tick.
    const float present = engine.parts_.peek(stamp.part).parameters().value(change.id);
    if (param::isEffectType(change.id) && change.value == present) return;
    part().set(change);
    engine.midi_.afterSet(stamp.part, change, now);
  }
  void operator()(const LoadPatch& sound) const {
    engine.parts_.load(stamp.part, sound, now);
    engine.midi_.afterLoad(stamp.part, now);
  }
  void operator()(const EditPatch& edit) const {
    part().instruments().current().edit(edit.slot->patch(), now);
  }
  void operator()(const SetTuning& tune) const { keyboard().setTuning(tune.tuning); }

  void operator()(const InstallOrbitEffect& made) const { engine.parts_.install(stamp.part, made); }

  // These three are the Scheduler's.
  void operator()(const JackSysex&) const {}
  void operator()(const ResumeChannels&) const {}
  void operator()(const Marker&) const {}

  Engine& engine;
  Stamp stamp;
  Frame now;
};

Engine::Engine(const EngineSettings& settings, Mailbox& mailbox)
    : mailbox_(mailbox),
      mixer_(settings, mailbox.meters),
      parts_(settings, mixer_.buffers()),
      midi_(parts_, mailbox),
      midiOutput_(mailbox),
      transport_(parts_, mailbox, midiOutput_) {
  overrides_.reserve(kVoiceParams);
  postponed_.reserve(kMostPostponed);
}

void Engine::beginTick() {
  mixer_.beginTick();
  applyPostponed(parts_.tickStart());
}

void Engine::applyPostponed(Frame now) {
  for (const Command& command : postponed_) {
    std::visit(Applier{*this, command.stamp, now}, command.action);
  }
  postponed_.clear();
}

void Engine::apply(const Command& command, Frame now) {
  if (now > parts_.tickStart() && isContinuous(command.action) &&
      postponed_.size() < kMostPostponed) {
    return postponed_.push_back(command);
  }
  advanceTo(now);
  if (!leavesPostponed(command.action)) applyPostponed(now);
  std::visit(Applier{*this, command.stamp, now}, command.action);
}

// What the beat sets off on a frame comes after the commands of that frame.
void Engine::advanceTo(Frame now) {
  transport_.advanceTo(now);
  parts_.arpeggiateTo(now);
}

void Engine::setServerParameter(const SetParameter& change, Frame now) {
  switch (change.id) {
    case param::server<"tempo">():
    case param::server<"transport/source">():
    case param::server<"midi_out/clock">():
      return transport_.set(change, now);
    case param::server<"mpe/lower">():
    case param::server<"mpe/upper">():
    case param::server<"mpe/lower_bend_range">():
    case param::server<"mpe/upper_bend_range">():
      return midi_.setZoneParameter(change, now);
    case param::server<"midi_out/controllers">():
      return;
    default:
      return mixer_.set(change, now, wasHeard_);
  }
}

// The buses may ring on through a reset of some channels, unless that would make them louder.
void Engine::applySetting(const MidiSetting& setting, Frame now) {
  if (setting.kind == MidiSetting::Kind::MasterVolume) {
    return mixer_.setMidiVolume(setting.value, now, wasHeard_);
  }
  if (setting.resets()) {
    if (setting.startsSong() || mixer_.midiVolume(now) < 1) mixer_.flushBuses();
    mixer_.setMidiVolume(1, now, wasHeard_);
  }
  midi_.apply(setting, now);
}

void Engine::reportDocks(const Part& part) {
  if (part.instruments().current().isSilent()) return;
  const VoiceBatch& batch = part.instruments().current().mainBatch();
  for (const CompiledDock& dock : batch.patch().routing.docks) {
    if (const auto value = batch.soundingValue(dock.target)) {
      const bool isInOctaves = kTraits[dock.target].isLogarithmic;
      mailbox_.report(DockReport{dock.target, isInOctaves ? std::exp2(*value) : *value});
    }
  }
}

void Engine::endAnswer(std::uint32_t query, Frame now) {
  mailbox_.report(QueryReport{query, transport_.position(now), transport_.isRunning()});
}

void Engine::skip(Frame frames) {
  parts_.skip(frames);
  transport_.skip(frames);
  mixer_.skip(frames);
}

void Engine::finishTick() {
  const Frame start = parts_.tickStart();
  advanceTo(start + parts_.timing().tick);
  parts_.finishTick();
  mixer_.finishTick(start, parts_.beat());
  transport_.finishTick();
  wasHeard_ = !parts_.isSilent() || mixer_.isRinging();
}

}  // namespace descant
