#include "engine/engine.h"

#include <utility>

#include "engine/commands/mailbox.h"

namespace descant {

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
    if (midi.message.status == kMidiReset) engine.mixer_.flushBuses();
    engine.midi_.receive(midi, stamp.sender, now);
  }
  void operator()(const ClaimControllers& claim) const {
    engine.midi_.claim(stamp.part, claim, now);
  }
  void operator()(const ReleaseSender&) const {
    engine.midi_.releaseSender(stamp.sender);
    for (std::size_t n = 0; n < kParts; ++n) engine.parts_.part(n, now).releaseSender(stamp.sender);
  }
  void operator()(const Panic&) const {
    engine.mixer_.flushBuses();
    for (std::size_t n = 0; n < kParts; ++n) {
      Part& each = engine.parts_.part(n, now);
      each.fadeOut();
      each.keyboard().setPedal(Pedal::Sustain, false, stamp.sender);
      each.keyboard().setPedal(Pedal::Sostenuto, false, stamp.sender);
    }
  }

  void operator()(const FollowBeat& beat) const { engine.parts_.followBeat(beat.position, now); }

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
    engine.midi_.afterSet(stamp.part, change);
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
  void operator()(const HoldChannel&) const {}
  void operator()(const ResumeChannel&) const {}
  void operator()(const Marker&) const {}

  Engine& engine;
  Stamp stamp;
  Frame now;
};

Engine::Engine(const EngineSettings& settings, Mailbox& mailbox)
    : mixer_(settings, mailbox.meters), parts_(settings, mixer_.buffers()), midi_(parts_, mailbox) {
  overrides_.reserve(kVoiceParams);
}

void Engine::apply(const Command& command, Frame now) {
  std::visit(Applier{*this, command.stamp, now}, command.action);
}

void Engine::setServerParameter(const SetParameter& change, Frame now) {
  if (change.id != param::server<"tempo">()) return mixer_.set(change, now, wasHeard_);
  tempo_.moveTo(change.value, now, parts_.timing().frames(change.seconds));
  parts_.setTempo(tempo_.at(now));
}

void Engine::skip(Frame frames) {
  parts_.skip(frames);
  tempo_.skip(frames);
  mixer_.skip(frames);
}

void Engine::finishTick() {
  const Frame start = parts_.tickStart();
  parts_.finishTick();
  mixer_.finishTick(start, parts_.beat());
  parts_.setTempo(tempo_.at(parts_.tickStart()));
  wasHeard_ = !parts_.isSilent() || mixer_.isRinging();
}

}  // namespace descant
