#include "unit/control/rig.h"

namespace descant::test {
namespace {

class Dirt : public ControlTest {
 protected:
  Rendering event(const std::string& keys, const std::string& before = "") const {
    return render(before + "\n0 /dirt/play delta 0.5 cps 0.5 _id_ 1 vowel a " + keys);
  }

  static double levelAt(const Rendering& out, double hertz) {
    return measure::amplitudeAt(steady(out.left), hertz, kRate);
  }

  static constexpr double kUsualLevel = 0.4 * 0.25 * 0.70710678;
};

TEST_F(Dirt, TheHandshakeHasWhatTidalWaitsFor) {
  EXPECT_EQ(parseMessage(say("/dirt/handshake")),
            (OscMessage{"/dirt/handshake/reply", {"&controlBusIndices", 0}}));
}

TEST_F(Dirt, PitchComesFromTheFirstKeyThatIsThere) {
  const std::vector<std::pair<std::string, double>> cases{{"", 60},
                                                          {"n 7", 67},
                                                          {"n 7 note -3", 57},
                                                          {"note 2 octave 6", 74},
                                                          {"note a3", 57},
                                                          {"n 5 note c12", 65},
                                                          {"note 2 midinote 50", 50},
                                                          {"midinote 50 freq 440", 69}};
  for (const auto& [keys, note] : cases) {
    EXPECT_NEAR(pitchOf(event(keys)), measure::hertzOfNote(note), 0.01) << keys;
  }
}

TEST_F(Dirt, LengthAmplitudeAndPan) {
  const auto secondsOf = [&](const char* keys) {
    const std::vector<float> sound = event(keys, "0 /master/dc_block 0").left;
    return static_cast<double>(sound.size()) / kRate;
  };
  EXPECT_NEAR(secondsOf(""), 0.55, 0.02);
  EXPECT_NEAR(secondsOf("legato 0.5"), 0.3, 0.02);
  EXPECT_NEAR(secondsOf("legato 0.5 sustain 1 release 0.25"), 1.25, 0.02);
  EXPECT_NEAR(levelAt(event("n 9"), 440), kUsualLevel, 1e-4);
  EXPECT_NEAR(levelAt(event("n 9 amp 0.1 gain 9"), 440), kUsualLevel * 4, 1e-3);
  EXPECT_LT(measure::peak(event("pan 1 gain c3").left), 1e-5);
}

TEST_F(Dirt, TheSoundIsAPresetOrElseTheOrbitsOwn) {
  writePreset("bd", "op.d.ratio = 2");
  const std::string own = "0 /part/3/op/d/ratio 3";
  EXPECT_NEAR(pitchOf(event("n 9 orbit 2 s bd", own)), 880, 0.01);
  EXPECT_NEAR(pitchOf(event("n 9 orbit 2 s arpy", own)), 1320, 0.01);
  EXPECT_NEAR(pitchOf(event("n 9 orbit 18 s ../bd", own)), 1320, 0.01);
}

TEST_F(Dirt, AWarmedPresetNeedsNoWorker) {
  writePreset("bd", "");
  controller.warmUp();
  worker.work();
  worker.isPaused = true;
  say("/dirt/play s bd");
  EXPECT_GT(measure::peak(listen(0.02)), 0.01);
}

TEST_F(Dirt, FiltersHoldForTheirEventAlone) {
  writePreset("loud", "gain = 0.5");
  writePreset("kit", "kit.69 = { preset = 'loud', pitch = 9 }");
  const std::string other = "0 /note/play 93 127 0.5";
  const Rendering low = event("n 9 cutoff 440", other);
  EXPECT_NEAR(levelAt(low, 440), kUsualLevel * std::sqrt(0.5), 2e-4);
  EXPECT_NEAR(levelAt(low, 1760), kUsualLevel / 0.4, 2e-4);
  EXPECT_NEAR(levelAt(event("n 9 cutoff 440 hcutoff 440"), 440), kUsualLevel / 2, 2e-4);
  EXPECT_GT(levelAt(event("n 9 hcutoff 440 hresonance 0.5"), 440), 3 * kUsualLevel);
  for (const auto& [keys, before] :
       {std::pair("s loud", ""), std::pair("s kit", ""), std::pair("", "0 /gain 0.5"),
        std::pair("", "0 /preset/load kit")}) {
    EXPECT_NEAR(levelAt(event(std::string("n 9 cutoff 440 ") + keys, before), 440),
                kUsualLevel * std::sqrt(2), 4e-4);
  }
}

TEST_F(Dirt, FilteredEventsAllSoundWhateverMovesMeanwhile) {
  EngineHandle large({kRate, 256, availableSimdPaths().front()});
  controller.attach(&large);
  std::vector<float> block(256);
  for (int n = 0; n < 110; ++n) {
    say(fmt::format("/op/d/level {}", 1 - n / 200.0));
    say(fmt::format("/macro/1 {}", n / 200.0));
    say(fmt::format("/dirt/play sustain 9 cutoff 900 room {}", 0.1 + n / 200.0));
    large.render(block.data(), block.data(), block.size());
  }
  EXPECT_EQ(large.status().voices, 110);
  controller.attach(nullptr);
}

TEST_F(Dirt, AFilteredEventHasThePartsPresentValuesAndItsMacrosOnce) {
  const Rendering out = render(
      "0 /dock/attach op/d/level macro/1 -1\n0 /dirt/play n 9 cutoff 20000 amp 0\n"
      "0 /macro/1 0.25\n0 /op/d/level 0.75\n0 /dirt/play n 9 cutoff 20000");
  EXPECT_NEAR(levelAt(out, 440), kUsualLevel / 2, 2e-4);
}

TEST_F(Dirt, CutChokesAndSuperpanicSilences) {
  post({"/dirt/play sustain 9 cut 1", "/dirt/play sustain 9 cut 2"});
  play(0.05);
  say("/dirt/play sustain 9 cut 1");
  play(0.05);
  EXPECT_EQ(voices(), 2);
  say("/dirt/play s superpanic");
  play(0.05);
  EXPECT_EQ(voices(), 0);
}

TEST_F(Dirt, EffectsAndTempoGoToTheOrbitAndFadeWhenNoLongerAskedFor) {
  say("/part/2/fx/1/type reverb");
  say("/dirt/play orbit 1 room 1 size 1 delay 0.25 delaytime 0.5 delayfeedback 0.75 cps 0.5625");
  EXPECT_EQ(say("/part/2/fx/*/{type,mix,time}"),
            "/part/2/fx/1/type reverb\n/part/2/fx/1/mix 0.5\n/part/2/fx/1/time 12\n"
            "/part/2/fx/2/type echo\n/part/2/fx/2/mix 0.2\n/part/2/fx/2/time 0.5");
  EXPECT_EQ(say("/tempo"), "/tempo 135");
  say("/dirt/play orbit 1");
  EXPECT_EQ(say("/part/2/fx/1/mix"), "/part/2/fx/1/mix 0.5");
  play(4.1);
  say("/dirt/play orbit 1 delay 0.25");
  EXPECT_EQ(say("/part/2/fx/*/mix"), "/part/2/fx/1/mix 0\n/part/2/fx/2/mix 0.2");
}

}  // namespace
}  // namespace descant::test
