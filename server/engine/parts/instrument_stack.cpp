#include "engine/parts/instrument_stack.h"

namespace descant {

namespace {

constexpr std::ptrdiff_t kMaxTails = 3;  // earlier sounds of a part whose effects still run

}  // namespace

InstrumentStack::InstrumentStack(Pool<Instrument>& pool, const ControllerState& controllers)
    : pool_(pool), controllers_(controllers) {
  instruments_.reserve(kInstruments);
}

void InstrumentStack::load(const LoadPatch& sound) {
  dropSilent(instruments_.size());
  if (!instruments_.empty()) current().retire();
  instruments_.emplace_back(pool_.take())->open(sound, controllers_, usesInserts_);
  boundTails();
}

// The oldest give way, but first those that have no voice left.
void InstrumentStack::boundTails() {
  const auto earlier = all().first(instruments_.size() - 1);
  auto tails = std::ranges::count_if(earlier, &Instrument::keepsEffects);
  for (const bool sparesVoices : {true, false}) {
    for (Instrument* instrument : earlier) {
      if (tails <= kMaxTails) return;
      if (!instrument->keepsEffects() || (sparesVoices && instrument->hasVoices())) continue;
      instrument->fadeOutEffects();
      --tails;
    }
  }
}

void InstrumentStack::fadeOutOldest(Frame now) {
  for (Instrument* instrument : all().first(instruments_.size() - 1)) {
    if (!instrument->isFadingOut()) return instrument->fadeOut(now);
  }
}

void InstrumentStack::dropOldest() {
  instruments_.front()->close();
  dropSilent(1);
}

void InstrumentStack::useInserts(bool usesInserts) {
  usesInserts_ = usesInserts;
  for (Instrument* instrument : instruments_) instrument->useInserts(usesInserts);
}

void InstrumentStack::beginSpan(Span span) {
  for (Instrument* instrument : instruments_) {
    if (!instrument->isSilent()) instrument->beginSpan(span);
  }
}

void InstrumentStack::finishSpan(ChannelStrip& strip, bool keepsCurrentAwake) {
  for (Instrument* instrument : instruments_) {
    if (instrument->isAwake())
      instrument->finishSpan(strip, keepsCurrentAwake && instrument == &current());
  }
  dropSilent(instruments_.size() - 1);
}

void InstrumentStack::dropSilent(std::size_t among) {
  while (among-- > 0) {
    if (!instruments_[among]->isSilent()) continue;
    instruments_[among]->close();
    pool_.give(instruments_[among]);
    instruments_.erase(instruments_.begin() + static_cast<std::ptrdiff_t>(among));
  }
}

}  // namespace descant
