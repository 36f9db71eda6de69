#include "control/files/waves/wave_file.h"

#include <gmock/gmock.h>
#include <unistd.h>

#include <fstream>

#include "dsp/waves/builtin_waves.h"
#include "protocol/bad_input.h"
#include "support/temporary_folder.h"

namespace descant {
namespace {

using testing::AllOf;
using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pointwise;

class WaveFile : public testing::Test {
 protected:
  std::vector<double> read(const std::string& bytes) const {
    std::ofstream(path_, std::ios::binary) << bytes;
    return readWaveFrames(path_).samples;
  }

  void expectRefusal(const std::string& bytes, const std::string& cause) const {
    EXPECT_THAT([&] { read(bytes); }, testing::ThrowsMessage<BadInput>(
                                          AllOf(HasSubstr(path_.string()), HasSubstr(cause))));
  }

  static std::string encoded(const std::string& fileName) {
    const auto bytes = encodeWaveCycle(builtinCycle("saw", waveCycleSize(fileName)), fileName);
    return {bytes.begin(), bytes.end()};
  }

  static std::string number(std::uint64_t value, int size) {
    std::string bytes;
    for (int i = 0; i < size; ++i) bytes += static_cast<char>(value >> (8 * i));
    return bytes;
  }

  // With a chunk of odd length before the samples, as editors leave.
  static std::string wav(int channels, int bits, const std::vector<std::int64_t>& samples) {
    std::string data;
    for (const std::int64_t sample : samples) data += number(sample, bits / 8);
    const std::string body = "WAVEfmt " + number(16, 4) + number(1, 2) + number(channels, 2) +
                             number(44100, 4) + number(44100 * channels * bits / 8, 4) +
                             number(channels * bits / 8, 2) + number(bits, 2) + "JUNK" +
                             number(3, 4) + number(0, 4) + "data" + number(data.size(), 4) + data;
    return "RIFF" + number(body.size(), 4) + body;
  }

 private:
  test::TemporaryFolder folder_;
  std::filesystem::path path_ = folder_.path / "wave";
};

TEST_F(WaveFile, BothFormatsReadBackWithTheirOvershoot) {
  EXPECT_EQ(read(encoded("a.wavetable")), builtinCycle("saw", 4095));
  EXPECT_THAT(read(encoded("A.WAV")), Pointwise(DoubleNear(1e-7), builtinCycle("saw", 4096)));
  EXPECT_THROW(waveCycleSize("a.flac"), BadInput);
}

TEST_F(WaveFile, AWavetableRepeatsItsFirstSampleButLoadsWithout) {
  const std::string bytes = encoded("a.wavetable");
  ASSERT_EQ(bytes.size(), 32774);
  EXPECT_EQ(bytes.substr(0, 14), "ANTHEM" + bytes.substr(32766));
  EXPECT_EQ(read(bytes.substr(0, 32766)), read(bytes));
}

TEST_F(WaveFile, ReadsAnyBitDepthAndAveragesChannels) {
  EXPECT_THAT(read(wav(1, 8, {128, 192, 0})), ElementsAre(0, 0.5, -1));
  for (const int bits : {16, 24, 32}) {
    const std::int64_t half = std::int64_t{1} << (bits - 2);
    EXPECT_THAT(read(wav(2, bits, {half, 0, -half, -half})), ElementsAre(0.25, -0.5)) << bits;
  }
}

TEST_F(WaveFile, RefusesDamageByNameAndCause) {
  expectRefusal("", "empty");
  expectRefusal("a line of text\n", "neither a WAV nor a .wavetable");
  expectRefusal(encoded("a.wavetable").substr(0, 32768), "this has 32768");
  expectRefusal(encoded("a.wavetable").replace(14, 8, 8, '\xFF'), "sample 2 is not finite");
  expectRefusal(encoded("a.wav").replace(58, 4, 4, '\xFF'), "sample 1 is not finite");
  expectRefusal(encoded("a.wav").replace(58, 4, 4, '\x70'), "far beyond full scale");
  expectRefusal(encoded("a.wav").substr(0, 1000), "cut off");
  expectRefusal(encoded("a.wav").substr(0, 30), "damaged");
  expectRefusal(wav(0, 16, {1, 2}), "damaged");
  expectRefusal(wav(1, 16, {1}), "needs 2 samples");
  expectRefusal(encoded("a.wav") + std::string(kMaxWaveFileBytes, 0), "16 MiB");
}

}  // namespace
}  // namespace descant
