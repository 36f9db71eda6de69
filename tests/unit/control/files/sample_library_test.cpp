#include "control/files/samples/sample_library.h"

#include <sys/stat.h>

#include "support/sample_files.h"
#include "unit/control/rig.h"

namespace descant::test {
namespace {

class SampleFolders : public testing::Test, public Scratch {
 protected:
  SampleLibrary& start(const SampleOptions& options = {}) {
    return library.emplace(folders, options, worker, notices);
  }
  void put(const std::string& name, const std::string& bytes) {
    write("state/samples/" + name, bytes);
  }

  std::string said() {
    std::string text;
    for (const Notice& notice : notices.take()) text += notice.text + "\n";
    return text;
  }

  static Lines namesIn(const SampleSet& set) {
    Lines names;
    for (long n = 0; n < static_cast<long>(set.size()); ++n)
      names.push_back(set.file(n).path.filename());
    return names;
  }

  // Seconds of mono, of which three fit in `megabytes` and four do not.
  static double secondsForAThirdOf(double megabytes) {
    return 0.3 * megabytes * (1 << 20) / static_cast<double>(Sample::bytesFor({48000}));
  }

  PausableWorker worker;
  Notices notices{true};
  std::optional<SampleLibrary> library;
};

TEST_F(SampleFolders, FilesAreNumberedInByteOrderAndBadOnesAreNamedOnce) {
  for (const char* name :
       {"a2.wav", "a10.WAV", "_z.wav", "B.wav", ".hidden.wav", "a.txt", "sub.wav/x.wav"}) {
    put(std::string("set/") + name, sineWav(440, 0.01));
  }
  put("set/A_empty.wav", "");
  put("set/A_silent.wav", wavOf({}));
  put("set/A_text.wav", "not a sound at all, but long enough to be taken for one");
  ASSERT_EQ(mkfifo((folders.state / "samples/set/A_pipe.wav").c_str(), 0600), 0);
  const SampleSetPointer set = start().find("set");
  ASSERT_TRUE(set);
  EXPECT_EQ(namesIn(*set), (Lines{"B.wav", "_z.wav", "a10.WAV", "a2.wav"}));
  EXPECT_EQ(set->file(-1).path, set->file(3).path);
  EXPECT_EQ(set->file(9).path, set->file(1).path);
  const std::string warnings = said();
  for (const char* piece : {"A_empty.wav: left out, as it is empty", "A_silent.wav: left out",
                            "A_text.wav: left out, as it is damaged", "A_pipe.wav: left out"}) {
    EXPECT_HAS(warnings, piece);
  }
  EXPECT_EQ(library->find("set"), set);
  EXPECT_EQ(said(), "");
}

TEST_F(SampleFolders, NamedFoldersComeBeforeTheUsualOnes) {
  put("Kick.wav", sineWav(440, 0.01));
  write("named/Kick/1.wav", sineWav(440, 0.01));
  write("named/hat/1.wav", sineWav(440, 0.01));
  write("usual/hat/1.wav", sineWav(440, 0.01));
  write("usual/amen.wav", sineWav(440, 0.01));
  folders.samples = {root / "named", root / "gone"};
  start({.usualFolders = {root / "usual", root / "not_installed"}});
  EXPECT_FALSE(library->recall("hat"));
  EXPECT_FALSE(library->find("hat")->wasFoundByItself());
  EXPECT_EQ(said(), (root / "gone").string() +
                        ": cannot read this folder of samples: No such file or directory\n");
  EXPECT_TRUE(library->find("amen")->wasFoundByItself());
  EXPECT_EQ(library->find("kick")->file(0).path, folders.state / "samples/Kick.wav");
  EXPECT_HAS(said(), "named/Kick: left out, as another set has the name");
  EXPECT_EQ(library->names(), (Lines{"Kick", "amen", "hat"}));
  EXPECT_TRUE(library->wasAbsent("snare"));
  for (const char* name : {"", "..", "../samples", "../../named/hat"})
    EXPECT_FALSE(library->find(name));
}

TEST_F(SampleFolders, AFileThatIsBeingCopiedPlaysWholeOnceItIs) {
  const std::string whole = sineWav(440, 1);
  put("set/a.wav", whole.substr(0, 20));
  EXPECT_FALSE(start().find("set"));
  put("set/a.wav", whole.substr(0, whole.size() - 4 * 12000));
  EXPECT_TRUE(library->refresh().ofRemembered);
  EXPECT_EQ(library->recall("set").value()->file(0).format.frames, 36000U);
  EXPECT_HAS(said(), "a.wav: it is cut off");
  put("set/a.wav", whole);
  EXPECT_TRUE(library->refresh().ofRemembered);
  EXPECT_EQ(library->recall("set").value()->file(0).format.frames, 48000U);
  EXPECT_FALSE(library->refresh().ofRemembered);
}

TEST_F(SampleFolders, TheFirstTwoChannelsAndTheLoopAreReadAndValuesAreMadeFinite) {
  put("odd.wav",
      wavOf({0.1F, 0.2F, 0.9F, NAN, INFINITY, 0.9F, 1e30F, -0.5F, 0.9F}, {22050, 3, {{1, 1}}}));
  const SampleFile file = start().find("odd")->file(0);
  EXPECT_EQ(file.format.rate, 22050);
  EXPECT_EQ(file.format.channels, 2U);
  EXPECT_EQ(file.format.loop.value().start, 1U);
  EXPECT_EQ(file.format.loop.value().end, 2U);
  const SampleAudio audio = decodeSampleFile(file);
  EXPECT_EQ(audio.values, (std::vector<float>{0.1F, 0.2F, 0, 0, 16, -0.5F}));
  EXPECT_HAS(audio.fault, "3 of its values");
}

TEST_F(SampleFolders, AHugeFileTakesNoNumber) {
  put("set/a.wav", sineWav(440, 2 * secondsForAThirdOf(1)));
  put("set/b.wav", sineWav(440, 0.01));
  EXPECT_EQ(namesIn(*start({.megabytes = 1}).find("set")), Lines{"b.wav"});
  EXPECT_HAS(said(), "a.wav: left out, as it is too long");
}

TEST_F(SampleFolders, TheLeastRecentlyUsedMakesWayAndWhatIsHeldStays) {
  for (const char* name : {"0", "1", "2", "3"}) {
    put(fmt::format("set/{}.wav", name), sineWav(440, secondsForAThirdOf(2)));
  }
  const SampleSetPointer set = start({.megabytes = 2}).find("set");
  ASSERT_TRUE(set) << said();
  const auto load = [&](long index) {
    SamplePointer slot = set->open(index);
    worker.work();
    EXPECT_LE(library->cache().bytes(), 2U << 20);
    return slot;
  };
  const std::weak_ptr first = load(0), second = load(1), third = load(2);
  load(0);
  const SamplePointer fourth = load(3);
  EXPECT_TRUE(second.expired());
  const std::array held{first.lock(), third.lock()};
  EXPECT_TRUE(held[0] && held[1] && fourth->sample());
  EXPECT_EQ(said(), "");

  EXPECT_FALSE(load(1)->sample());
  EXPECT_HAS(said(), "1.wav: it is silent for now, as the samples in use fill the 2 MB");
}

TEST_F(SampleFolders, AFailedLoadIsNamed) {
  put("a.wav", sineWav(440, 0.01));
  const SamplePointer slot = start().find("a")->open(0);
  EXPECT_TRUE(slot->isLoading());
  put("a.wav", "spoilt meanwhile");
  worker.work();
  EXPECT_FALSE(slot->isLoading() || slot->sample());
  EXPECT_HAS(said(), "a.wav: its notes are silent, as loading failed");
}

TEST(Notices, AFloodIsBoundedAndWhatItCrowdsOutCanComeLater) {
  Notices notices(false);
  for (int n = 0; n < 10000; ++n) notices.once("/a", std::to_string(n), std::string_view("text"));
  EXPECT_LT(notices.take().size(), 300U);
  EXPECT_EQ(notices.recent().size(), 32U);
  EXPECT_TRUE(notices.hasSaid("0"));
  EXPECT_FALSE(notices.hasSaid("9999") && notices.hasSaid("9998"));
}

}  // namespace
}  // namespace descant::test
