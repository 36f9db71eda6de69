#include "engine/engine.h"

#include <utility>

#include "engine/commands/patch_slot.h"

namespace descant {

struct Engine::Applier {
  Part& part() const { return engine.ensemble_.part(stamp.part, now); }
  Keyboard& keyboard() const { return part().keyboard(); }

  void operator()(const Override& change) const {
    std::vector<Override>& staged = engine.overrides_;
    if (staged.size() < staged.capacity()) staged.push_back(change);
  }
  void operator()(const GuestPatch& guest) const { engine.guest_ = Held(guest.patch); }
  void operator()(const NoteOn& note) const {
    engine.ensemble_.play(
        stamp.part, {note, stamp.source, kNoChannel, engine.overrides_, engine.guest_.get()}, now);
    engine.overrides_.clear();
    engine.guest_ = {};
  }
  void operator()(const NoteOff& off) const { keyboard().lift({.note = off.note}, now); }
  void operator()(const NotesOff&) const { keyboard().liftDespitePedals(now); }
  void operator()(const NoteExpression& change) const {
    keyboard().express({.note = change.note}, change.kind, change.value, now);
  }
  void operator()(const Sustain& pedal) const {
    keyboard().setPedal(Pedal::Sustain, pedal.down, stamp.source);
  }
  void operator()(const Bend& bend) const { part().bend(bend.value, stamp.source); }

  void operator()(const Midi& midi) const { engine.midi_.receive(midi, stamp.source, now); }
  void operator()(const ClaimControllers& claim) const {
    engine.midi_.claim(stamp.part, claim, now);
  }
  void operator()(const ReleaseSource&) const {
    engine.midi_.releaseSource(stamp.source);
    for (std::size_t n = 0; n < kParts; ++n)
      engine.ensemble_.part(n, now).releaseSource(stamp.source);
  }
  void operator()(const Panic&) const {
    for (std::size_t n = 0; n < kParts; ++n) {
      Part& each = engine.ensemble_.part(n, now);
      each.hush();
      each.keyboard().setPedal(Pedal::Sustain, false, stamp.source);
      each.keyboard().setPedal(Pedal::Sostenuto, false, stamp.source);
    }
  }

  void operator()(const FollowBeat& beat) const { engine.ensemble_.followBeat(beat.position, now); }

  void operator()(const SetParameter& change) const {
    if (change.id >= kPartParams) return engine.setServerParameter(change, now);
    if (change.id >= kSoundParams) {
      return engine.midi_.setParameter(stamp.part, change.id, change.value, now);
    }
    // Sent only in case an earlier change turned up, so it must not even cut the tick.
    const float present = engine.ensemble_.peek(stamp.part).parameters().value(change.id);
    if (param::isEffectType(change.id) && change.value == present) return;
    part().set(change);
    engine.midi_.afterSet(stamp.part, change);
  }
  void operator()(const LoadPatch& sound) const {
    engine.ensemble_.load(stamp.part, sound, now);
    engine.midi_.afterLoad(stamp.part, now);
  }
  void operator()(const EditPatch& edit) const {
    part().strips().current().edit(edit.slot->patch(), now);
  }
  void operator()(const SetTuning& tune) const { keyboard().setTuning(tune.tuning); }

  // These two are the Scheduler's.
  void operator()(const ResumeChannel&) const {}
  void operator()(const Marker&) const {}

  Engine& engine;
  Stamp stamp;
  Frame now;
};

Engine::Engine(const EngineSettings& settings, Mailbox& mailbox)
    : ensemble_(settings), midi_(ensemble_, mailbox), master_(settings.rate) {
  overrides_.reserve(kVoiceParams);
}

void Engine::apply(const Command& command, Frame now) {
  std::visit(Applier{*this, command.stamp, now}, command.action);
}

void Engine::setServerParameter(const SetParameter& change, Frame now) {
  const Frame glide = ensemble_.timing().frames(change.seconds);
  switch (change.id) {
    case param::server<"tempo">():
      tempo_.moveTo(change.value, now, glide);
      return ensemble_.setTempo(tempo_.at(now));
    case param::server<"master/gain">():
      masterGain_.moveTo(change.value, now,
                         glide > 0 || !wasHeard_ ? glide : ensemble_.timing().smoothing);
      if (!wasHeard_) lastMasterGain_ = masterGain_.at(now);
      return;
    case param::server<"master/limiter">():
      limits_ = change.value != 0;
      return;
    case param::server<"master/dc_block">():
      blocksDc_ = change.value != 0;
      return;
    default:
      return;
  }
}

void Engine::skip(Frame frames) {
  ensemble_.skip(frames);
  tempo_.skip(frames);
  masterGain_.skip(frames);
}

void Engine::finishTick(StereoTick& out) {
  const bool isEmpty = ensemble_.isSilent();
  ensemble_.finishTick(out);
  const Frame end = ensemble_.tickStart();
  const float from = std::exchange(lastMasterGain_, masterGain_.at(end));
  if (!isEmpty || !master_.isAtRest()) {
    master_.process(out.left.data(), out.right.data(),
                    static_cast<std::size_t>(ensemble_.timing().tick), from, lastMasterGain_,
                    blocksDc_, limits_);
  }
  ensemble_.setTempo(tempo_.at(end));
  wasHeard_ = !ensemble_.isSilent();
}

}  // namespace descant
