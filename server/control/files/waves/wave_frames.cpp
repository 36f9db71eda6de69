#include "control/files/waves/wave_frames.h"

#include <algorithm>
#include <charconv>
#include <complex>
#include <numbers>
#include <numeric>

#include "dsp/waves/frame_table.h"
#include "protocol/bad_input.h"
#include "protocol/byte_reader.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr std::size_t kUsualFrameLength = 2048;
constexpr std::size_t kWaveEditSamples = 16384;
constexpr std::size_t kWaveEditFrameLength = 256;

// Of the power, leaving out any constant offset.
double shareOfFundamental(std::span<const double> cycle) {
  const auto count = static_cast<double>(cycle.size());
  const double mean = std::accumulate(cycle.begin(), cycle.end(), 0.0) / count;
  const std::complex<double> turn = std::polar(1.0, 2 * std::numbers::pi / count);
  std::complex<double> phasor = 1, sum = 0;
  double energy = 0;
  for (const double sample : cycle) {
    sum += phasor * sample;
    energy += (sample - mean) * (sample - mean);
    phasor *= turn;
  }
  return energy == 0 ? 1 : 2 * std::norm(sum) / (count * energy);
}

}  // namespace

std::optional<std::size_t> frameLengthInChunk(std::string_view name, std::string_view body) {
  std::size_t length = 0;
  if (name == "clm ") {
    if (body.starts_with("<!>"))
      std::from_chars(body.data() + 3, body.data() + body.size(), length);
    if (length == 0) {
      throw BadInput("its 'clm ' chunk is damaged: '{}' does not start as '<!>2048' does",
                     printable(body, 24));
    }
    return length;
  }
  if (name != "srge") return std::nullopt;
  if (body.size() >= 8) length = littleEndianValue(body.substr(4, 4));
  if (length == 0) throw BadInput("its 'srge' chunk is damaged: it has no frame length");
  return length;
}

WaveFrames cutIntoFrames(std::vector<double> samples, std::size_t length, std::string_view source) {
  if (length == 0) length = samples.size();
  if (length < 2 || samples.size() % length != 0) {
    throw BadInput(
        "{} gives frames of {} samples, which do not fit the {} that it has; a name that "
        "ends in @0 plays it as one cycle",
        source, length, samples.size());
  }
  if (samples.size() / length > kMaxFrames) {
    throw BadInput("{} gives {} frames of {} samples, but a table has {} at most", source,
                   samples.size() / length, length, kMaxFrames);
  }
  return {std::move(samples), length};
}

WaveFrames guessFrames(std::vector<double> samples, bool isCdAudio) {
  std::size_t length = 0;
  if (isCdAudio && samples.size() == kWaveEditSamples) {
    length = kWaveEditFrameLength;
  } else if (samples.size() % kUsualFrameLength == 0 && shareOfFundamental(samples) < 0.1) {
    length = kUsualFrameLength;
  }
  WaveFrames frames = cutIntoFrames(std::move(samples), length, "its length");
  frames.isGuess = frames.count() > 1;
  return frames;
}

}  // namespace descant
