// Waves from files, as an operator plays them.
#include <gmock/gmock.h>

#include <fstream>

#include "audio/bare_voice.h"
#include "control/files/waves/wave_file.h"
#include "dsp/waves/builtin_waves.h"
#include "support/temporary_folder.h"

namespace descant::test {
namespace {

using namespace measure;
namespace fs = std::filesystem;

class UserWaves : public testing::Test {
 protected:
  void SetUp() override { fs::create_directories(state_ / "waves"); }

  void save(const std::string& name, const std::vector<std::uint8_t>& bytes) const {
    std::ofstream(state_ / "waves" / name, std::ios::binary)
        << std::string(bytes.begin(), bytes.end());
  }

  // Anthem's own files, under names that no built-in wave has. False where they are absent.
  bool copyAnthemFiles() const {
    const fs::path folder = DESCANT_SOURCE_DIR "/../shared/data/wavetables";
    if (!fs::exists(folder)) return false;
    for (const auto& file : fs::directory_iterator(folder)) {
      fs::copy(file, state_ / "waves" / ("anthem_" + file.path().filename().string()));
    }
    return true;
  }

  Take hear(const std::string& settings, double hertz, bool allowsErrors = false) const {
    return play(fmt::format("{}{}; /note/on 60 127 freq {}", kSolo, settings, hertz), 0.2,
                {.stateFolder = state_, .allowsErrors = allowsErrors});
  }

 private:
  TemporaryFolder folder_;
  fs::path state_ = folder_.path;
};

TEST_F(UserWaves, AreBandLimitedLikeTheRest) {
  for (const std::string name : {"edgy.wav", "edgy.wavetable"}) {
    save(name, encodeWaveCycle(builtinCycle("exact_saw", waveCycleSize(name)), name));
    const auto sound = hear("/op/a/wave " + name, 1234).left;
    EXPECT_LT(worstInharmonicDb(sound, 1234, kRate), -100) << name;
    for (int n = 1; n <= 14; ++n) {
      EXPECT_NEAR(amplitudeAt(sound, n * 1234, kRate) * n, 2 / std::numbers::pi, 1e-3) << name;
    }
  }
}

TEST_F(UserWaves, ADamagedOneIsRefusedAndTheOperatorKeepsItsWave) {
  save("broken.wavetable", {'A', 'N', 'T', 'H', 'E', 'M', 0});
  const auto out = hear("/op/a/wave square; /op/a/wave broken", 200, true);
  ASSERT_EQ(out.replies.size(), 1);
  EXPECT_THAT(describe(out.replies[0]), testing::ContainsRegex("broken.*this has 7"));
  EXPECT_EQ(out.left, hear("/op/a/wave square", 200).left);
}

TEST_F(UserWaves, AnthemsFilesPlayAsGiven) {
  if (!copyAnthemFiles()) GTEST_SKIP() << "Anthem's .wavetable files are not here";
  const auto saw = hear("/op/a/wave anthem_saw_8", 200).left;
  const auto square = hear("/op/a/wave anthem_square_16", 200).left;
  for (int n = 2; n <= 40; ++n) {
    const auto share = [=](Signal sound) {
      return amplitudeAt(sound, n * 200, kRate) / amplitudeAt(sound, 200, kRate);
    };
    EXPECT_NEAR(share(saw), n <= 8 ? 1.0 / n : 0, 1e-3) << n;
    EXPECT_NEAR(share(square), n % 2 == 1 && n < 32 ? 1.0 / n : 0, 1e-3) << n;
  }
  EXPECT_GT(peak(hear("/op/a/wave anthem_ramp_8", 200).left), 1);
  EXPECT_GT(rms(hear("/op/a/wave anthem_ramp", 200).left), 0.4);
  EXPECT_THROW(hear("/op/a/wave anthem_direct_tri", 200), BadInput);
}

}  // namespace
}  // namespace descant::test
