// Tables of many frames: their files, their names and their sound.
#include <gmock/gmock.h>

#include <random>

#include "audio/bare_voice.h"
#include "control/files/waves/wave_library.h"
#include "dsp/waves/factory_tables.h"
#include "protocol/text/text.h"
#include "support/sample_files.h"

namespace descant::test {
namespace {

using namespace measure;
using testing::HasSubstr;

template <class... Numbers>
std::string littleEndian(Numbers... numbers) {
  std::string bytes;
  (bytes.append(reinterpret_cast<const char*>(&numbers), sizeof numbers), ...);
  return bytes;
}

// Frame k is harmonic k + 1 alone, at a level of 1 / (k + 2).
std::vector<float> risingFrames(std::size_t count, std::size_t length) {
  std::vector<float> values;
  for (std::size_t k = 0; k < count; ++k) {
    for (std::size_t n = 0; n < length; ++n) {
      values.push_back(static_cast<float>(std::sin(kTwoPi * (k + 1.0) * n / length) / (k + 2.0)));
    }
  }
  return values;
}

std::string shortsOf(const std::vector<float>& values, float fullScale) {
  std::string bytes;
  for (const float value : values)
    bytes += littleEndian(static_cast<std::int16_t>(std::lround(value * fullScale)));
  return bytes;
}

std::string withChunk(std::string wav, const std::string& name, const std::string& body) {
  wav.insert(36, name + littleEndian(static_cast<std::uint32_t>(body.size())) + body +
                     std::string(body.size() % 2, '\0'));
  return wav.replace(4, 4, littleEndian(static_cast<std::uint32_t>(wav.size() - 8)));
}

std::string surgeHeader(std::uint32_t length, std::uint16_t frames, std::uint16_t flags) {
  return "vawt" + littleEndian(length, frames, flags);
}

class FrameTables : public testing::Test, public TemporaryFolder {
 protected:
  Take hear(const std::string& settings, double hertz = 200, double seconds = 0.1) const {
    return play(fmt::format("{} {}; /note/on 60 127 freq {}", kSolo, settings, hertz), seconds,
                {.stateFolder = path});
  }

  // Whether it has the frames of risingFrames().
  void expectFrames(const std::string& name, int count) const {
    for (const int k : {0, 2, count - 1}) {
      const Take out =
          hear(fmt::format("/op/a/wave {}; /op/a/position {}", name, k / (count - 1.0)));
      EXPECT_NEAR(amplitudeAt(out.left, 200 * (k + 1), kRate), 1 / (k + 2.0), 2e-4) << name << k;
      EXPECT_NEAR(peak(out.between(0.01, 0.1)), 1 / (k + 2.0), 3e-3) << name << k;
    }
  }

  void expectRefusal(const std::string& file, const std::string& bytes, const char* cause) const {
    save("waves/" + file, bytes);
    EXPECT_THAT(
        [&] { hear("/op/a/wave " + file); },
        testing::ThrowsMessage<BadInput>(testing::AllOf(HasSubstr(file), HasSubstr(cause))));
  }
};

TEST_F(FrameTables, EveryFormatKeepsItsFramesAndTheirLevels) {
  const std::vector<float> frames = risingFrames(5, 512);
  const std::string wav = wavOf(frames);
  save("waves/serum.wav", withChunk(wav, "clm ", "<!>512 10000000 wavetable"));
  save("waves/surge.wav", withChunk(wav, "srge", littleEndian(1, 512)));
  save("waves/floats.wt", surgeHeader(512, 5, 0) + wav.substr(44));
  save("waves/shorts.WT", surgeHeader(512, 5, 4) + shortsOf(frames, 16384));
  save("waves/full.wt", surgeHeader(512, 5, 12) + shortsOf(frames, 32768));
  save("waves/plain.wav", wav);
  for (const char* name : {"serum", "surge", "floats", "shorts", "full", "plain@512"})
    expectFrames(name, 5);

  save("waves/unmarked.wav", wavOf(risingFrames(7, 2048)));
  expectFrames("unmarked", 7);
  const std::string data = shortsOf(risingFrames(64, 256), 32768);
  save("waves/edit.wav", "RIFF" + littleEndian(32804) + "WAVEfmt " +
                             littleEndian(16, 0x10001, 44100, 88200, 0x100002) + "data" +
                             littleEndian(32768) + data);
  expectFrames("edit", 64);
}

TEST_F(FrameTables, ALongCycleStaysOneAndANameCanSaySo) {
  save("waves/long.wav", wavOf(risingFrames(1, 8192)));
  EXPECT_NEAR(amplitudeAt(hear("/op/a/wave long; /op/a/position 1").left, 200, kRate), 0.5, 1e-3);
  std::vector<float> twice = risingFrames(1, 2048);
  twice.resize(4096);
  std::copy_n(twice.begin(), 2048, twice.begin() + 2048);
  save("waves/twice.wav", wavOf(twice));
  EXPECT_NEAR(frequency(hear("/op/a/wave twice").left, kRate), 200, 0.1);
  EXPECT_NEAR(frequency(hear("/op/a/wave twice@0").left, kRate), 400, 0.1);
  save("waves/twice@0.wav", wavOf(risingFrames(1, 100)));
  EXPECT_NEAR(frequency(hear("/op/a/wave twice@0").left, kRate), 200, 0.1);

  // As it was released.
  for (const auto& [format, hertz] : {std::pair{1, 400}, {2, 200}}) {
    save("presets/old.toml", fmt::format("format = {}\n[op.d]\nwave = \"again\"\n", format));
    save("waves/again.wav", wavOf(twice));
    EXPECT_NEAR(frequency(hear("/preset/load old").left, kRate), hertz, 0.1) << format;
  }
  hear("/preset/load init; /op/d/wave again; /preset/save new");
  EXPECT_THAT(readFile(path / "presets/new.toml", 9999), HasSubstr("format = 2"));
}

TEST_F(FrameTables, ADamagedHeaderIsRefusedByName) {
  const std::string wav = wavOf(risingFrames(3, 512));
  expectRefusal("a.wav", withChunk(wav, "clm ", "<!>"), "'clm ' chunk is damaged");
  expectRefusal("b.wav", withChunk(wav, "clm ", "<!>1000"), "frames of 1000 samples");
  expectRefusal("c.wav", withChunk(wav, "srge", "1234"), "'srge' chunk is damaged");
  expectRefusal("d.wav", withChunk(wav, "srge", littleEndian(1, 4)), "256 at most");
  expectRefusal("e.wt", "vawt12", "cut");
  expectRefusal("f.wt", surgeHeader(512, 4, 0) + wav.substr(44), "gives 4 frames of 512");
  expectRefusal("g.wt", surgeHeader(0, 3, 0) + wav.substr(44), "0");
  expectRefusal("h.wt", surgeHeader(0xFFFFFFFF, 0xFFFF, 0), "4294967295");
}

TEST_F(FrameTables, PositionBlendsNeighboursAndMovesWithoutAClick) {
  save("waves/t.wav", wavOf(risingFrames(3, 512)));
  const Take blend = hear("/op/a/wave t@512; /op/a/position 0.625");
  EXPECT_NEAR(amplitudeAt(blend.left, 400, kRate), 0.75 / 3, 1e-4);
  EXPECT_NEAR(amplitudeAt(blend.left, 600, kRate), 0.25 / 4, 1e-4);
  const Take swept = hear(
      "/op/a/wave t@512; /op/a/position 0.5; /lfo/1/rate 9; /dock/attach op/a/position lfo/1 0.5",
      100, 0.5);
  EXPECT_GT(amplitudeAt(swept.left, 300, kRate), 0.03);
  EXPECT_LT(click(swept.between(0.01, 0.5)), 1e-3);
}

TEST_F(FrameTables, TheLargestIsCleanOnEveryNoteFitsItsRoomAndIsShared) {
  // Saws with a resonance that climbs, and noise on top.
  std::minstd_rand random(1);
  std::vector<float> values;
  for (int k = 0; k < 256; ++k) {
    for (int n = 0; n < 2048; ++n) {
      const double fall = 1 - n / 2048.0;
      values.push_back(static_cast<float>(fall * (1 + std::sin(kTwoPi * (k + 2) * fall) / 2) - 0.5 +
                                          (random() % 1000) / 20000.0));
    }
  }
  save("waves/big.wav", withChunk(wavOf(values), "clm ", "<!>2048"));
  WaveLibrary library({path, kFactoryFolder});
  const WavePointer wave = library.read("big").wave;
  EXPECT_EQ(wave->table.frames, 256);
  EXPECT_LT(wave->table.samples.size() * sizeof(float), 32'000'000);
  EXPECT_EQ(library.read("BIG").wave, wave);

  std::string notes = "/op/a/wave big";
  constexpr int kNotes = 29;
  const auto lengthOf = [](int n) { return 0.05 + std::max(0.08, 24 / hertzOfNote(24 + 3 * n)); };
  double time = 0;
  for (int n = 0; n < kNotes; time += lengthOf(n++)) {
    notes += fmt::format("; {} /note/play {} 127 {} op/a/position {}", time, 24 + 3 * n,
                         lengthOf(n) - 0.01, n * 37 % 100 / 99.0);
  }
  const Take out = play(kSolo + notes, time, {.stateFolder = path});
  time = 0;
  for (int n = 0; n < kNotes; time += lengthOf(n++)) {
    EXPECT_LT(worstInharmonicDb(out.between(time + 0.02, time + lengthOf(n) - 0.02),
                                hertzOfNote(24 + 3 * n), kRate),
              -100)
        << "note " << 24 + 3 * n;
  }
}

TEST_F(FrameTables, EachFactoryTableChangesAlongItsFramesAndIsClean) {
  EXPECT_GE(factoryTableNames().size(), 12);
  for (const std::string& name : factoryTableNames()) {
    const Take out = hear(fmt::format("/op/a/wave {}; /op/a/level 0;"
                                      "/note/play 57 127 0.15 op/a/level 1;"
                                      "0.2 /note/play 57 127 0.15 op/a/level 1 op/a/position 0.6;"
                                      "0.4 /note/play 91 127 0.15 op/a/level 1 op/a/position 0.3",
                                      name),
                          200, 0.6);
    EXPECT_GT(largestDifference(out.between(0.02, 0.14), out.between(0.22, 0.34)), 0.2) << name;
    for (const auto& [start, note] : {std::pair{0.02, 57}, {0.22, 57}, {0.42, 91}}) {
      const Signal tone = out.between(start, start + 0.12);
      const Bins bins = spectrum(tone, kRate);
      EXPECT_LT(peak(tone), 2) << name;
      EXPECT_LT(decibels(bins.worstInharmonic(hertzOfNote(note)).amplitude /
                         bins.strongest(20, 20000).amplitude),
                -100)
          << name << ", note " << note;
    }
  }
}

}  // namespace
}  // namespace descant::test
