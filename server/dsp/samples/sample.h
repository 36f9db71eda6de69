// A recorded sound, made ready for playing at any pitch. It never changes.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

namespace descant {

// In frames of the file. `end` is the first frame after the loop.
struct SampleLoop {
  std::size_t start = 0;
  std::size_t end = 0;
};

struct SampleFormat {
  std::size_t frames = 0;    // 1 to Sample::kMaxFrames
  std::size_t channels = 1;  // 1 or 2
  double rate = 48000;
  std::optional<SampleLoop> loop = {};

  double seconds() const { return static_cast<double>(frames) / rate; }
};

// One copy of the sound, with the part of its spectrum that a range of playback rates can take. Its
// points are for the kernel of interpolation.h.
struct SampleLevel {
  static constexpr std::size_t kPadding = 8;  // points before and after the sound

  const std::int16_t* channel(std::size_t n) const { return points.data() + n * length; }

  double stopEdge = 0;               // it holds nothing above this, in hertz at its own speed
  double density = 1;                // points for each frame of the file
  double origin = 0;                 // where the file's first frame is among the points
  std::size_t length = 0;            // points in a channel, with the padding
  std::array<float, 2> scales{};     // what each channel's points are multiplied by
  std::vector<std::int16_t> points;  // the left channel, then the right
};

class Sample {
 public:
  static constexpr std::size_t kMaxFrames = 1 << 26;

  // `audio` is interleaved and finite. This takes a while, so it is for a worker.
  Sample(const SampleFormat& format, const std::vector<float>& audio);

  // The memory that one would keep. While it is built, its audio as floats comes on top, and up to
  // 12 bytes a frame.
  static std::size_t bytesFor(const SampleFormat& format);

  const SampleFormat& format() const { return format_; }
  // From the widest band to the narrowest.
  const std::vector<SampleLevel>& levels() const { return levels_; }
  // Whether its end leads into its start without a click. Its padding then goes round too.
  bool isSeamless() const { return isSeamless_; }

 private:
  SampleFormat format_;
  std::vector<SampleLevel> levels_;
  bool isSeamless_ = false;
};

}  // namespace descant
