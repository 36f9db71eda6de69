#include "engine/parts/part.h"

#include <algorithm>

namespace descant {

void Part::renderTo(Frame frame, Frame tickStart, StereoTick& out) {
  while (now_ < frame) {
    const Frame end = std::clamp(keyboard_.nextLift(), now_ + 1, frame);
    wasHeard_ = !strips_.isSilent();
    if (wasHeard_) {
      const auto offset = static_cast<std::size_t>(now_ - tickStart);
      strips_.render(now_, static_cast<std::size_t>(end - now_), &out.left[offset],
                     &out.right[offset]);
      wasHeard_ = !strips_.isSilent();
    }
    now_ = end;
    if (keyboard_.nextLift() <= now_) keyboard_.liftDue(now_);
  }
}

void Part::load(const LoadPatch& sound) {
  strips_.load(sound);
  keyboard_.forgetCoveredKeys();
}

void Part::set(const SetParameter& change) {
  if (change.id == param::voice<"mode">() && change.value != parameters().value(change.id)) {
    keyboard_.forgetCoveredKeys();
  }
  strips_.current().set(change, now_);
}

void Part::bend(float value, SourceId source) {
  performance_.bend = value;
  bentBy_ = source;
  strips_.forEachBank([&](Bank& bank) { bank.followPerformance(now_); });
}

void Part::express(Expression kind, float value, SourceId source) {
  (kind == Expression::Pressure ? performance_.pressure : performance_.timbre) = value;
  if (kind == Expression::Pressure) pressedBy_ = source;
  keyboard_.express({}, kind, value, now_);
  strips_.forEachBank([&](Bank& bank) { bank.stir(now_); });
}

void Part::setController(std::size_t number, float value) {
  ease(performance_.controllers[number], value);
  strips_.forEachBank([&](Bank& bank) {
    if (bank.patch().routing.read[source::kFirstController + number]) bank.stir(now_);
  });
}

void Part::setTuning(float semitones) {
  performance_.tuning = semitones;
  strips_.forEachBank([&](Bank& bank) { bank.stir(now_); });
}

void Part::releaseSource(SourceId source) {
  keyboard_.releaseSource(source, now_);
  if (bentBy_ == source) bend(0, kAnonymousSource);
  if (pressedBy_ == source) express(Expression::Pressure, 0, kAnonymousSource);
}

void Part::skip(Frame frames) {
  keyboard_.skip(frames, now_);
  strips_.forEachBank([&](Bank& bank) { bank.skip(frames); });
}

void Part::hush() {
  keyboard_.forgetCoveredKeys();
  for (Strip* strip : strips_.all()) strip->hush(now_);
}

}  // namespace descant
