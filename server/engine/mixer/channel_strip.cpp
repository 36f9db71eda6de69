#include "engine/mixer/channel_strip.h"

#include "engine/support/assert.h"

namespace descant {

void ChannelStrip::setOutput(std::size_t pair, Move move) {
  const std::size_t count = buffers_.outputs.size();
  for (std::size_t n = 0; n < count; ++n)
    start(pairs_[n], n == (pair < count ? pair : 0) ? 1 : 0, move);
}

void ChannelStrip::skip(Frame frames) {
  level_.skip(frames);
  pan_.skip(frames);
  for (Glide& send : sends_) send.skip(frames);
}

void ChannelStrip::start(Glide& glide, float value, Move move) {
  glide.moveTo(value, move.now, move.frames);
  areTapsSteady_ = false;
}

void ChannelStrip::findTaps(Frame now, std::size_t frames) {
  const Frame end = now + static_cast<Frame>(frames);
  DESCANT_ASSERT(now / buffers_.timing.tick == (end - 1) / buffers_.timing.tick);
  const auto gainsAt = [&](Frame frame, const Glide& share) {
    return balanced(level_.at(frame) * audible_.at(frame) * share.at(frame), pan_.at(frame));
  };
  Frame settlesAt = std::max({level_.end(), pan_.end(), audible_.end()});
  tapCount_ = 0;
  const auto addTap = [&](StereoTick& to, const Glide& share) {
    settlesAt = std::max(settlesAt, share.end());
    if (share.at(now) == 0 && share.at(end) == 0) return;
    const Tap tap{&to, gainsAt(now, share), gainsAt(end, share)};
    if (tap.start != Gains{} || tap.end != Gains{}) taps_[tapCount_++] = tap;
  };
  for (std::size_t n = 0; n < buffers_.outputs.size(); ++n) addTap(buffers_.outputs[n], pairs_[n]);
  for (std::size_t n = 0; n < kBuses; ++n) addTap(buffers_.busInputs[n], sends_[n]);
  hasMeterTap_ = buffers_.isMetering;
  if (hasMeterTap_) addTap(buffers_.meters[meter_], Glide(1));
  areTapsSteady_ = now >= settlesAt;
}

}  // namespace descant
