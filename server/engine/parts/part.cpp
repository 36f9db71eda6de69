#include "engine/parts/part.h"

#include <algorithm>

namespace descant {

void Part::renderTo(Frame frame) {
  if (now_ >= frame) return;
  if (beginLastSpan(frame)) renderSpan();
  finishSpan(frame);
}

bool Part::beginLastSpan(Frame frame) {
  for (;;) {
    const Frame end = std::clamp(keyboard_.nextLift(), now_ + 1, frame);
    const bool sounds = beginSpan(end);
    if (end == frame) return sounds;
    if (sounds) renderSpan();
    finishSpan(end);
  }
}

bool Part::beginSpan(Frame end) {
  wasHeard_ = isSounding();
  if (!wasHeard_) return false;
  const Span span{now_, static_cast<std::size_t>(end - now_)};
  orbit_.begin(span.frames);
  instruments_.beginSpan(span);
  return true;
}

void Part::renderSpan() {
  forEachLoneBatch(
      [&](Instrument& instrument, VoiceBatch& batch) { instrument.renderBatch(batch, scratch_); });
  renderRest(scratch_);
}

void Part::renderRest(Scratch& scratch) {
  for (Instrument* instrument : instruments_.all()) {
    if (instrument->isAwake()) instrument->renderRest(orbit_, scratch);
  }
  if (orbit_.isRinging()) orbit_.process();
}

void Part::finishSpan(Frame end) {
  if (wasHeard_) {
    instruments_.finishSpan(strip_, keyboard_.arpeggiator().needsDocks());
    if (orbit_.isRinging()) orbit_.finish(now_, strip_);
    wasHeard_ = isSounding();
  }
  now_ = end;
  if (keyboard_.nextLift() <= now_) keyboard_.liftDue(now_);
}

void Part::load(const LoadPatch& sound) {
  instruments_.load(sound);
  keyboard_.arpeggiator().followSettings();
  keyboard_.forgetCoveredKeys();
}

void Part::set(const SetParameter& change) {
  if (change.id == param::voice<"mode">() && change.value != parameters().value(change.id)) {
    keyboard_.forgetCoveredKeys();
  }
  instruments_.current().set(change, now_);
  if (param::kArp.contains(change.id)) keyboard_.arpeggiator().followSettings();
}

void Part::setMixerParameter(const SetParameter& change) {
  const ChannelStrip::Move move{now_, std::max(timing_.frames(change.seconds), smoothing())};
  switch (change.id) {
    case param::mixer<"level">():
      return strip_.setLevel(change.value, move);
    case param::mixer<"pan">():
      return strip_.setPan(change.value, move);
    case param::mixer<"output">():
      return strip_.setOutput(static_cast<std::size_t>(change.value) - 1, move);
    case param::mixer<"inserts">():
      return instruments_.useInserts(change.value != 0);
    default:
      DESCANT_ASSERT(param::kSend.contains(change.id));
      return strip_.setSend(param::kSend.copyOf(change.id), change.value, move);
  }
}

void Part::bend(float value, SenderId sender) {
  controllers_.bend = value;
  bentBy_ = sender;
  instruments_.forEachBatch([&](VoiceBatch& batch) { batch.voices().followControllers(now_); });
}

void Part::express(Expression kind, float value, SenderId sender) {
  (kind == Expression::Pressure ? controllers_.pressure : controllers_.timbre) = value;
  if (kind == Expression::Pressure) pressedBy_ = sender;
  keyboard_.express({}, kind, value, now_);
  instruments_.forEachBatch([&](VoiceBatch& batch) { batch.controllersChanged(now_); });
}

void Part::setController(std::size_t number, float value) {
  ease(controllers_.byNumber[number], value);
  if (value > 0) controllers_.hasMoved.set(number);
  instruments_.forEachBatch([&](VoiceBatch& batch) {
    if (batch.patch().routing.read[source::kFirstController + number])
      batch.controllersChanged(now_);
  });
}

void Part::setTuning(float semitones) {
  if (std::exchange(controllers_.tuning, semitones) == semitones) return;
  instruments_.forEachBatch([&](VoiceBatch& batch) { batch.controllersChanged(now_); });
}

void Part::releaseSender(SenderId sender) {
  keyboard_.releaseSender(sender, now_);
  if (bentBy_ == sender) bend(0, kAnonymousSender);
  if (pressedBy_ == sender) express(Expression::Pressure, 0, kAnonymousSender);
}

void Part::skip(Frame frames) {
  keyboard_.skip(frames, now_);
  strip_.skip(frames);
  instruments_.forEachBatch([&](VoiceBatch& batch) { batch.skip(frames); });
}

void Part::fadeOut() {
  keyboard_.waitingNotes().clear();
  keyboard_.arpeggiator().clear();
  keyboard_.forgetCoveredKeys();
  for (Instrument* instrument : instruments_.all()) instrument->fadeOut(now_);
  orbit_.fadeOut();
  forgetMovedControllers();
}

}  // namespace descant
