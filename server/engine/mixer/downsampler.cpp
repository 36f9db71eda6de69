#include "engine/mixer/downsampler.h"

#include <algorithm>

namespace descant {

void Downsampler::begin(std::size_t frames) {
  frames_ = frames;
  cleared_ = 1;
  if (isRinging()) clearUpTo(tails_[1] > 0 ? 2 : 1);
}

StereoSum& Downsampler::input(std::size_t oversample) {
  if (oversample == 1) return inputs_[0];
  const std::size_t halvings = oversample / 2;
  clearUpTo(halvings);
  std::fill_n(tails_.begin(), halvings, kTail + frames_);
  return inputs_[halvings];
}

void Downsampler::clearUpTo(std::size_t halvings) {
  for (; cleared_ <= halvings; ++cleared_) {
    std::fill_n(inputs_[cleared_].left.begin(), kLongestTick << cleared_, 0.F);
    std::fill_n(inputs_[cleared_].right.begin(), kLongestTick << cleared_, 0.F);
  }
}

StereoSum& Downsampler::finish() {
  for (std::size_t n = cleared_ - 1; n-- > 0;) {
    decimators_[n][0].process(inputs_[n + 1].left.data(), inputs_[n].left.data(), frames_ << n);
    decimators_[n][1].process(inputs_[n + 1].right.data(), inputs_[n].right.data(), frames_ << n);
    tails_[n] -= std::min(tails_[n], frames_);
    if (tails_[n] == 0) decimators_[n] = {};
  }
  return inputs_[0];
}

void Downsampler::reset() {
  tails_ = {};
  decimators_ = {};
}

}  // namespace descant
