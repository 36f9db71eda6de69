#include "engine/parts/instrument_stack.h"

namespace descant {

namespace {

constexpr std::ptrdiff_t kMaxTails = 3;  // earlier sounds of a part whose effects still run

}  // namespace

StripStack::StripStack(Pool<Strip>& pool, const Performance& performance)
    : pool_(pool), performance_(performance) {
  strips_.reserve(kStrips);
}

void StripStack::load(const LoadPatch& sound) {
  dropSilent(strips_.size());
  if (!strips_.empty()) current().retire();
  strips_.emplace_back(pool_.take())->open(sound, performance_);
  boundTails();
}

// The oldest give way, but first those that have no voice left.
void StripStack::boundTails() {
  const auto earlier = all().first(strips_.size() - 1);
  auto tails = std::ranges::count_if(earlier, &Strip::keepsEffects);
  for (const bool sparesVoices : {true, false}) {
    for (Strip* strip : earlier) {
      if (tails <= kMaxTails) return;
      if (!strip->keepsEffects() || (sparesVoices && strip->hasVoices())) continue;
      strip->fadeOutEffects();
      --tails;
    }
  }
}

void StripStack::hushOldest(Frame now) {
  for (Strip* strip : all().first(strips_.size() - 1)) {
    if (!strip->isHushing()) return strip->hush(now);
  }
}

void StripStack::dropOldest() {
  strips_.front()->close();
  dropSilent(1);
}

void StripStack::render(Frame now, std::size_t frames, float* left, float* right) {
  for (Strip* strip : strips_) {
    if (!strip->isSilent()) strip->render(now, frames, left, right);
  }
  dropSilent(strips_.size() - 1);
}

void StripStack::dropSilent(std::size_t among) {
  while (among-- > 0) {
    if (!strips_[among]->isSilent()) continue;
    strips_[among]->close();
    pool_.give(strips_[among]);
    strips_.erase(strips_.begin() + static_cast<std::ptrdiff_t>(among));
  }
}

}  // namespace descant
