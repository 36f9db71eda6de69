#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <locale>
#include <random>

#include "control/files/presets/preset_file.h"
#include "protocol/text/atomic_save.h"
#include "support/sample_files.h"
#include "unit/control/rig.h"

namespace descant::test {
namespace {

using Presets = ControlTest;

// Messages that make a random sound out of every kind of thing that a preset holds.
Lines randomSound(unsigned seed) {
  std::mt19937 dice(seed);
  const auto unit = [&] { return std::uniform_real_distribution<double>()(dice); };
  const Lines waves{"saw", "pulse", "poly_sine", "\"my \\\"wave\\\" é.1\"", "series", "noise"};
  const auto wave = [&] { return waves[dice() % waves.size()]; };
  Lines lines{
      fmt::format("/wave/partials {} cosine 1 {} {} 7 {} 0", waves[3], unit(), unit(), unit()),
      fmt::format("/wave/series series triangle {} lanczos", dice() % 20)};
  for (const Parameter& parameter : parameters().first(kSoundParams)) {
    const std::string& address = parameter.address;
    if (dice() % 4 != 0) continue;
    if (parameter.isNumber()) {
      lines.push_back(fmt::format("/norm/{} {}", address, unit() * unit()));
    } else if (parameter.kind == ValueKind::Levels) {
      lines.push_back(fmt::format("/{} {} -{}", address, unit(), unit()));
    } else if (parameter.kind == ValueKind::SampleSet || parameter.kind == ValueKind::Label) {
      lines.push_back(fmt::format("/{} {}", address, waves[3]));
    } else if (parameter.kind == ValueKind::Wave) {
      lines.push_back(fmt::format("/{} {}", address, wave()));
    } else {
      lines.push_back(fmt::format("/{} {} {} {} 3", address, wave(), unit() * 9, wave()));
    }
    if (!parameter.hasDock() || dice() % 6 != 0) continue;
    Lines lookup(modSourceNames().begin(), modSourceNames().begin() + 28);
    std::shuffle(lookup.begin(), lookup.end(), dice);
    const std::size_t count = dice() % 9;
    for (std::size_t n = 0; n < count; ++n) {
      lines.push_back(
          fmt::format("/dock/attach {} {} {} {}", address, lookup[n], unit() - 0.5, dice() % 2));
      if (n == 0 || dice() % 3 != 0) continue;
      lines.push_back(
          fmt::format("/dock/sidechain {} {} {}", address, lookup[n], lookup[dice() % n]));
    }
    lines.push_back(fmt::format("/dock/mode {} {}", address, dice() % 2));
  }
  return lines;
}

TEST_F(Presets, RandomSoundsSurviveTheRoundTrip) {
  write("state/samples/my \"wave\" é.1.wav", sineWav(440, 0.01));
  controller.attach(nullptr);
  for (unsigned seed = 0; seed < 40; ++seed) {
    say("/preset/load init");
    post(randomSound(seed));
    post({"/preset/save trip"});
    const std::string complaint = say("/part/2/preset/load trip");
    const Preset& sound = controller.model().parts[0].sound;
    const bool lacksName = sound.generator() == GeneratorType::Sample && !sound.sampleSet;
    ASSERT_EQ(complaint.empty(), !lacksName) << seed << complaint;
    const Model& model = controller.model();
    for (const Parameter& parameter : parameters().first(kSoundParams)) {
      ASSERT_EQ(model.value(0, parameter), model.value(1, parameter)) << parameter.address;
    }
    ASSERT_EQ(model.parts[0].sound.docks, model.parts[1].sound.docks) << seed;
    ASSERT_EQ(writePresetFile(model.parts[1].sound), read("state/presets/trip.toml"));
  }
}

TEST_F(Presets, SavingThenLoadingGivesTheSameAudio) {
  const std::string note = "0.1 /note/play 57 100 0.1\n";
  write("state/samples/my \"wave\" é.1.wav", sineWav(440, 0.2));
  int audible = 0;
  for (unsigned seed = 100; seed < 120; ++seed) {
    std::string score;
    for (const std::string& line : randomSound(seed)) score += "0 " + line + "\n";
    const Rendering made = render(score.append("0 /preset/save trip\n").append(note), {0.3});
    const Rendering loaded = render("0 /preset/load trip\n" + note, {0.3});
    EXPECT_EQ(measure::largestDifference(made.left, loaded.left), 0) << seed;
    audible += measure::peak(made.left) > 1e-3;
  }
  EXPECT_GE(audible, 4);
}

class SamplePreset : public ControlTest {
 protected:
  std::string textAfterLoading(const std::string& bytes) {
    write("state/presets/sample.toml", bytes);
    EXPECT_EQ(say("/preset/load sample"), "");
    return writePresetFile(controller.model().parts[0].sound);
  }

  const std::string sample = readFile(kSamples / "preset_format_1.toml", kMaxPresetBytes);
};

TEST_F(SamplePreset, OfFormat1MeansWhatItDid) {
  const std::string written = textAfterLoading(sample);
  for (const std::string answer :
       {"/algorithm 7", "/pan_law sqrt", "/op/a/wave glass", "/op/a/reverse 1",
        "/op/a/unison/voices 3", "/op/d/sequence/steps soft 6 square 5.5", "/env/2/seg/1/time 0.25",
        "/env/2/seg/3/level 0.5", "/lfo/1/steps 1 0 -0.5", "/macro/1 0.25",
        "/preset/name sample"}) {
    EXPECT_EQ(say(answer.substr(0, answer.find(' '))), answer);
  }
  EXPECT_EQ(say("/dock/list"),
            "/dock/attach voice/pitch wheel 0.5 scale\n/dock/attach voice/pitch lfo/1 0.125 add\n"
            "/dock/mode voice/pitch sum\n/dock/sidechain voice/pitch wheel lfo/1\n"
            "/dock/attach filter/1/cutoff env/2 -1 add");
  EXPECT_HAS(written, "45 = { preset = \"init\", pitch = 3, level = 0.5, pan = -1, choke = 2 }");
  EXPECT_HAS(written, "[4, 0.5, 0.25]");
  EXPECT_HAS(written, "window = \"lanczos\"\nseries = \"saw\"\ncount = 12");
  EXPECT_EQ(textAfterLoading(written), written);
}

TEST_F(SamplePreset, ANegativeZeroIsSavedAsZero) {
  const auto withZero = [&](const std::string& zero) {
    return textAfterLoading(fmt::format(
        "format = 1\ngain = {0}\nlfo.1.steps = [{0}]\nop.d.wave = 'w'\ndock.pan.key = {0}\n"
        "wave.w.partials = [[1, 1, {0}], [2, {0}]]\nkit.36 = {{ preset = 'init', level = {0} }}\n",
        zero));
  };
  EXPECT_EQ(withZero("-0.0"), withZero("0"));
}

TEST_F(SamplePreset, ReadsTheSameAsPeopleSaveIt) {
  const std::string clean = textAfterLoading(sample);
  std::string windows = "\xEF\xBB\xBF", wide = "\xFF\xFE", shouted = sample;
  for (const char letter : sample) {
    windows += letter == '\n' ? std::string(" \r\n") : std::string(1, letter);
    wide += {letter, '\0'};
  }
  for (const char* word : {"format", "[op.a]", "ratio", "sqrt", "square", "wheel", "dock.voice"}) {
    const std::size_t at = shouted.find(word, shouted.find('\n'));
    std::transform(&shouted[at], &shouted[at + std::strlen(word)], &shouted[at], ::toupper);
  }
  for (const std::string& variant : {windows, wide, shouted}) {
    EXPECT_EQ(textAfterLoading(variant), clean);
  }
}

TEST_F(SamplePreset, ReadsAndWritesTheSameUnderADecimalComma) {
  struct Comma : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
    char do_thousands_sep() const override { return '.'; }
    std::string do_grouping() const override { return "\3"; }
  };
  const std::string clean = textAfterLoading(sample);
  const std::locale before = std::locale::global({std::locale::classic(), new Comma});
  EXPECT_EQ(textAfterLoading(sample + "\n"), clean);
  std::locale::global(before);
}

TEST_F(Presets, TheManualsExamplesLoad) {
  const std::string manual = readFile(DESCANT_SOURCE_DIR "/docs/presets.md", 1 << 20);
  for (const char* drum : {"bd", "sn", "hh", "oh", "lt"}) writePreset(drum, "");
  for (const char* heading : {"## A preset", "## A kit"}) {
    const std::size_t start = manual.find("format = 1", manual.find(heading));
    write("state/presets/example.toml", manual.substr(start, manual.find("```", start) - start));
    EXPECT_EQ(say("/preset/load example"), "");
  }
}

TEST_F(Presets, OneWithAnErrorIsRefusedWholeWithItsLine) {
  writePreset("kit", "kit.36 = 'init'");
  say("/gain 1");
  std::string deep = "a";
  for (int n = 0; n < 100000; ++n) deep += ".a";
  const std::vector<std::pair<std::string, std::string>> cases{
      {"pan = 0,5", ""},
      {"pan = 'left'", "left"},
      {"pan = nan", "finite"},
      {"pan = [1]", "single value"},
      {"pan = 1979-05-27", "number"},
      {"GAIN = 1", "gain is given twice"},
      {"op.a.wave = 'absent'", "unknown wave 'absent'"},
      {"op.a.wave = '../x'", "slash"},
      {"dock = 3", "must be a table"},
      {"dock.algorithm.key = 1", "no dock"},
      {"dock.pan.key = { mode = 'scale' }", "needs a 'depth'"},
      {"dock.pan.key = { depth = 1, slaves = ['key'] }", "cycle"},
      {"wave.w = { count = 3 }", "either 'series' or 'partials'"},
      {"wave.w.partials = [[1]]", "a partial is"},
      {"wave.saw.series = 'saw'", "built-in"},
      {"kit.200 = 'init'", "from 0 to 127"},
      {"kit.36 = 'absent'", "unknown preset 'absent'"},
      {"kit.36 = 'kit'", "cannot itself play a kit"},
      {"kit.36 = 'bad'", "cannot itself play a kit"},
      {deep + " = 1", "nested too deeply"}};
  for (const auto& [line, cause] : cases) {
    writePreset("bad", "gain = 0.5\n" + line);
    const std::string reply = say("/preset/load bad");
    EXPECT_HAS(reply, "/error /preset/load");
    EXPECT_HAS(reply, "presets/bad.toml:3: ");
    EXPECT_HAS(reply, cause);
  }
  write("state/presets/bad.toml", "format = 3\nhologram = 1");
  EXPECT_HAS(say("/preset/load bad"), "format 3 is newer");
  write("state/presets/bad.toml", "");
  EXPECT_HAS(say("/preset/load bad"), "'format = 2' is missing");
  writePreset("bad", std::string(1 << 20, '\n'));
  EXPECT_HAS(say("/preset/load bad"), "1 MiB");
  EXPECT_EQ(say("/gain"), "/gain 1");
}

TEST_F(Presets, AnUnknownKeyIsAWarningWithTheNearestName) {
  writePreset("odd",
              "gain = 9\ntempo = 90\nfilter.1.cutof = 5\ndock.pan.velocty = 1\n"
              "dock.voice.pich.lfo.1 = 1");
  const std::string reply = say("/preset/load odd");
  EXPECT_EQ(reply.find("/error"), std::string::npos);
  for (const char* warning : {"odd.toml:2: gain is from 0 to 2", "tempo is not part of a preset",
                              "odd.toml:4: unknown key 'filter/1/cutof'", "'filter/1/cutoff'?",
                              "'velocity'?", "'voice/pitch'?"}) {
    EXPECT_HAS(reply, warning);
    EXPECT_HAS(log, warning);
  }
  EXPECT_EQ(say("/gain"), "/gain 2");
}

TEST_F(Presets, UsersOnesShadowTheFactorysAndKeepABackup) {
  write("factory/presets/Ярко 鐘.toml", "format = 1\nalgorithm = 1");
  say("/preset/load \"Ярко 鐘.toml\"");
  for (const char* algorithm : {"2", "3", "3"}) {
    post({std::string("/algorithm ") + algorithm, "/preset/save \"Ярко 鐘\""});
  }
  say("/part/2/preset/load \"Ярко 鐘\"");
  EXPECT_EQ(say("/part/2/algorithm"), "/part/2/algorithm 3");
  EXPECT_HAS(read("state/presets/Ярко 鐘.toml.bak"), "algorithm = 2");
  EXPECT_HAS(read("factory/presets/Ярко 鐘.toml"), "algorithm = 1");
  say("/preset/save 808");
  EXPECT_EQ(parseMessage(say("/preset/list")).arguments,
            (std::vector<OscValue>{"808", "init", "Ярко 鐘"}));
}

TEST_F(Presets, DefinedWavesArePrivateToThem) {
  post({"/wave/partials w none 2 1 0", "/op/d/wave w", "/preset/save two"});
  const std::string start = "0 /wave/partials w none 3 1 0\n0 /part/2/op/d/wave w\n";
  const auto pitchAfter = [&](const std::string& lines, int part) {
    return pitchOf(render(
        fmt::format("{}0 /preset/load two\n{}0 /part/{}/note/play 69 99 0.5", start, lines, part)));
  };
  const std::string again = "0 /wave/partials w none 4 1 0\n";
  EXPECT_NEAR(pitchAfter("0 /op/d/wave w\n", 1), 880, 0.01);
  EXPECT_NEAR(pitchAfter("", 2), 1320, 0.01);
  EXPECT_NEAR(pitchAfter(again, 1), 880, 0.01);
  EXPECT_NEAR(pitchAfter(again, 2), 1760, 0.01);
  EXPECT_NEAR(pitchAfter(again + "0 /op/d/wave w\n", 1), 1760, 0.01);
}

TEST_F(Presets, RingingNotesKeepTheirSoundAndGuestsBringTheirOwn) {
  writePreset("double", "op.d.ratio = 2");
  writePreset("triple", "op.d.ratio = 3");
  const Rendering out = render(
      "0 /note/play 69 127 0.5\n0.01 /preset/load double\n0.01 /note/play 69 127 0.5\n"
      "0.01 /note/play 69 127 0.5 preset triple");
  for (const double hertz : {440, 880, 1320}) {
    EXPECT_NEAR(measure::amplitudeAt(steady(out.left), hertz, kRate), 0.25 * std::sqrt(0.5), 1e-3);
  }
}

TEST_F(Presets, ANotesPresetFollowsASave) {
  const std::string score =
      "0 /preset/save s\n0 /note/play 69 1 0 preset s\n0 /op/d/ratio 2\n0 /preset/save s\n"
      "0 /part/2/note/play 69 99 0.5 preset s";
  EXPECT_NEAR(pitchOf(render(score)), 880, 0.01);
}

TEST_F(Presets, AKitPlaysEachKeysSoundWithItsPitchLevelPanAndChoke) {
  writePreset("drum", "op.d.ratio = 2");
  writePreset("kit",
              "[kit]\n36 = { preset = 'drum', pitch = 9, level = 0.5, pan = -1, choke = 1 }\n"
              "38 = { preset = 'init', level = 0, choke = 1 }");
  const Rendering out =
      render("0 /note/play 36 127 1\n0 /note/play 37 127 1\n0.5 /note/on 38", {.preset = "kit"});
  EXPECT_NEAR(measure::amplitudeAt(steady(out.left), 880, kRate), 0.125, 1e-3);
  EXPECT_LT(measure::peak(steady(out.right)), 1e-5);
  EXPECT_LT(measure::peak(measure::between(out.left, 0.6, 0.9, kRate)), 1e-3);
  say("/preset/load kit");
  EXPECT_HAS(say("/preset/save drum"), "needs another name");
}

TEST_F(Presets, AFullDiskIsReportedAndLeavesTheOldFileWhole) {
  writePreset("mine", "gain = 1\n");
  post(randomSound(1));
  rlimit limit{};
  getrlimit(RLIMIT_FSIZE, &limit);
  const rlimit tight{100, limit.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &tight);
  const std::string reply = say("/preset/save mine");
  setrlimit(RLIMIT_FSIZE, &limit);
  std::signal(SIGXFSZ, handler);
  EXPECT_HAS(reply, "mine.toml: cannot save: File too large");
  EXPECT_EQ(read("state/presets/mine.toml"), "format = 1\ngain = 1\n");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folders.state / "presets"), {}), 1);
  EXPECT_EQ(say("/preset/name"), "/preset/name init");
}

TEST_F(Presets, ANameAskedForRightAfterASaveIsTheNewOne) {
  worker.isPaused = true;
  post({"/preset/save mine"});
  post({"/preset/name"});
  worker.isPaused = false;
  EXPECT_EQ(say("/gain"), "/preset/name mine\n/gain 0.25");
}

TEST_F(Presets, AKillInTheMiddleOfASaveLeavesTheOldFileWhole) {
  writePreset("mine", "");
  const pid_t child = fork();
  if (child == 0) {
    const rlimit tight{4096, 4096};
    setrlimit(RLIMIT_FSIZE, &tight);
    std::signal(SIGXFSZ, [](int) { raise(SIGKILL); });
    saveAtomically(folders.state / "presets/mine.toml", std::string(9000, '#'), Backup::KeepLast);
    _exit(0);
  }
  int status = 0;
  waitpid(child, &status, 0);
  ASSERT_TRUE(WIFSIGNALED(status));
  EXPECT_EQ(read("state/presets/mine.toml"), "format = 1\n");
  EXPECT_EQ(say("/preset/list"), "/preset/list init mine");
}

}  // namespace
}  // namespace descant::test
