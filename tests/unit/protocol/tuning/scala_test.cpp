#include "protocol/tuning/scala.h"

#include <cmath>

#include "protocol/text/text.h"
#include "support/example_files.h"
#include "support/tuning_examples.h"
#include "unit/protocol/checks.h"

namespace descant {
namespace {

constexpr std::string_view kFifths = "! fifths.scl\nFifths\n 2\n!\n 3/2\n 1200.0\n";

double keyHertz(const KeyPitches& pitches, int key) {
  return 440 * std::exp2((pitches.notes.at(key) - 69) / 12);
}

KeyPitches mappedFifths(std::string_view kbm) { return parseTuning(kFifths, "s", kbm, "k"); }

TEST(Scala, AScaleRepeatsBothWaysFromMiddleC) {
  const KeyPitches pitches = parseTuning(kFifths, "s");
  EXPECT_NEAR(keyHertz(pitches, 60), 261.626, 1e-3);
  EXPECT_NEAR(keyHertz(pitches, 63) / keyHertz(pitches, 60), 3, 1e-12);
  EXPECT_NEAR(keyHertz(pitches, 59) / keyHertz(pitches, 60), 0.75, 1e-12);
}

TEST(Scala, EveryWayOfWritingAScaleReadsAlike) {
  for (const std::string& text : std::vector<std::string>{
           "!\n\n2\n3/2\n2", "\n\n2 fifths\n\n2\n\n3 / 2 G\n\n1200. cents\n\n", "7\n2\n3/2\n2/1",
           "Caf\xE9\r2 ! notes\r3/2, a fifth\r1200.0cents\rmore", widened(kFifths, 2, true)}) {
    EXPECT_EQ(parseTuning(text, "s").notes, parseTuning(kFifths, "s").notes) << text;
  }
}

TEST(Scala, BadScalesAreNamed) {
  EXPECT_REFUSED(parseTuning("", "s"), "s:1: the file ends");
  EXPECT_REFUSED(parseTuning("d\n2\n3/2\n", "s"), "s:3: the file ends before pitch 2 of 2");
  EXPECT_REFUSED(parseTuning("d\n1\n701,955\n", "s"), "write decimals with a point");
  EXPECT_REFUSED(parseTuning("d\n1\n3/0\n", "s"), "s:3: both terms");
  EXPECT_REFUSED(parseTuning("d\n1\n-2\n", "s"), "s:3: both terms");
  EXPECT_REFUSED(parseTuning("d\n0\n", "s"), "s:2: the number of pitches");
}

TEST(Scala, AMappingPlacesDegreesOnKeys) {
  const KeyPitches pitches = mappedFifths("4\n10\n100\n60\n62\n300.0\n2\n0\nX\n1\n");
  EXPECT_NEAR(keyHertz(pitches, 62), 300, 1e-9);
  EXPECT_NEAR(keyHertz(pitches, 56), 100, 1e-9);
  EXPECT_TRUE(std::isnan(pitches.notes[61]));
  EXPECT_TRUE(std::isnan(pitches.notes[63]));
  EXPECT_EQ(pitches.notes[101], 101);  // outside the keys to retune
  EXPECT_NEAR(keyHertz(mappedFifths("0\n0\n127\n69\n69\n432\n0\n"), 70), 648, 1e-9);
}

TEST(Scala, BadMappingsAreNamed) {
  EXPECT_REFUSED(mappedFifths("2\n0\n127\n60\n61\n440\n2\n0\nx\n"), "k:5: the reference key");
  EXPECT_REFUSED(mappedFifths("0\n0\n127\n60\n60\n0\n0\n"), "k:6: the frequency");
  EXPECT_REFUSED(mappedFifths("0\n0\n127\n"), "ends before the middle key");
}

using ScalaFiles = test::ExampleFilesTest;
TEST_ON_BOTH_ORIGINS(ScalaFiles);

TEST_P(ScalaFiles, GiveTheirPitches) {
  const auto read = [](const char* name) {
    return isPublic() ? readFile(test::kPublicFolder / "tunings" / name, 9999)
                      : test::tuningExamples().at(name);
  };
  for (const auto& [name, step] : {std::pair{"12-intune-dosle.scl", 1.0},
                                   {"31edo.scl", 12.0 / 31},
                                   {"carlos-alpha.scl", 0.78}}) {
    const KeyPitches pitches = parseTuning(read(name), name);
    for (int key = 0; key < 128; ++key) {
      EXPECT_NEAR(pitches.notes[key], 60 + (key - 60) * step, 1e-6) << name;
    }
  }
  const KeyPitches white =
      parseTuning(read("12-intune-dosle.scl"), "s", read("mapping-whitekeys-a440.kbm"), "k");
  EXPECT_NEAR(white.notes[69], 69, 1e-9);
  EXPECT_NEAR(white.notes[60], 64, 1e-9);
  EXPECT_NEAR(white.notes[72], 71, 1e-9);
  EXPECT_TRUE(std::isnan(white.notes[61]));
}

}  // namespace
}  // namespace descant
