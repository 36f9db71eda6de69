#include "io/net/osc/monitor.h"

#include <algorithm>
#include <cmath>

namespace descant {
namespace {

constexpr std::chrono::milliseconds kMonitorInterval{20};
constexpr std::size_t kMonitorBlockFrames = 4096;

// Interleaved, 16-bit, little-endian.
OscBlob toMonitorSamples(std::span<const StereoFrame> frames) {
  OscBlob bytes;
  bytes.reserve(4 * frames.size());
  for (const StereoFrame& frame : frames) {
    for (const float sample : {frame.left, frame.right}) {
      const long value = std::lrint(std::clamp(sample, -1.0F, 1.0F) * 32767);
      bytes.push_back(static_cast<std::uint8_t>(value));
      bytes.push_back(static_cast<std::uint8_t>(value >> 8));
    }
  }
  return bytes;
}

}  // namespace

void Monitor::start(const std::shared_ptr<Peer>& listener) {
  if (listener->hasLeft() || std::ranges::count(listeners_, listener) > 0) return;
  listeners_.push_back(listener);
  if (reader_) return;
  reader_.emplace(tap_);
  timer_.set(kMonitorInterval, [this] { sendBlocks(); });
}

void Monitor::stop(const Peer& listener) {
  std::erase_if(listeners_, [&](const auto& one) { return one.get() == &listener; });
  if (listeners_.empty()) reader_.reset();
}

void Monitor::sendBlocks() {
  if (!reader_) return;
  timer_.set(kMonitorInterval, [this] { sendBlocks(); });
  std::vector<StereoFrame> frames(kMonitorBlockFrames);
  while (const std::size_t count = reader_->read(frames)) {
    OscMessage block{
        "/monitor/block",
        {static_cast<std::int32_t>(tap_.rate()), position_, static_cast<std::int32_t>(count)}};
    position_ += static_cast<std::int64_t>(count);
    OscBlob samples = toMonitorSamples(std::span(frames).first(count));
    if (std::ranges::any_of(samples, std::identity())) {
      block.arguments.emplace_back(std::move(samples));
    }
    for (const std::shared_ptr<Peer>& listener : listeners_) {
      if (listener->room() > 0 && listener->has(Right::Save)) listener->send(block);
    }
  }
}

}  // namespace descant
