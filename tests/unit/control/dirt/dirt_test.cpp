#include "control/dirt/aliases.h"
#include "unit/control/rig.h"

namespace descant::test {
namespace {

class Dirt : public ControlTest {
 protected:
  Rendering event(const std::string& keys, const std::string& before = "") const {
    return render(before + "\n0 /dirt/play delta 0.5 cps 0.5 _id_ 1 " + keys);
  }

  static double levelAt(const Rendering& out, double hertz) {
    return measure::amplitudeAt(steady(out.left), hertz, kRate);
  }

  static constexpr double kUsualLevel = 0.4 * 0.25 * 0.70710678;
};

TEST_F(Dirt, TheHandshakeHasWhatTidalWaitsFor) {
  OscMessage wanted{"/dirt/handshake/reply", {"&controlBusIndices"}};
  for (int bus = 0; bus < 128; ++bus) wanted.arguments.emplace_back(bus);
  EXPECT_EQ(parseMessage(say("/dirt/handshake")), wanted);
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
  EXPECT_NEAR(pitchOf(event("n 9 orbit 2 s nothing", own)), 1320, 0.01);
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

TEST_F(Dirt, AnEventSetsTheTempoAndLeavesThePartsEffectsAlone) {
  say("/part/2/fx/1/type reverb");
  const std::string before = say("/part/2/fx/*/*");
  say("/dirt/play orbit 1 room 1 size 1 delay 0.25 delaytime 0.5 delayfeedback 0.75 cps 0.5625");
  EXPECT_EQ(say("/part/2/fx/*/*"), before);
  EXPECT_EQ(say("/tempo"), "/tempo 135");
}

TEST_F(Dirt, SpeedAndAccelerateScaleAPresetsFrequency) {
  EXPECT_NEAR(pitchOf(event("n 9 speed -1.5")), 660, 0.01);
  const Rendering rising = event("n 9 accelerate 1");
  EXPECT_NEAR(measure::frequency(measure::between(rising.left, 0.24, 0.26, kRate), kRate), 660, 3);
  EXPECT_EQ(measure::peak(event("speed 0").left), 0);
}

TEST_F(Dirt, AliasesPlayFactorySounds) {
  const auto soundOf = [](const std::string& keys) {
    return test::render("0 /dirt/play delta 0.1 " + keys, {.duration = 0.1}).left;
  };
  for (const auto& [alias, preset] :
       std::vector<std::pair<std::string, std::string>>{{"superpiano n 3", "piano n 3"},
                                                        {"SD n 2", "sn"},
                                                        {"sd note 2", "sn note 2"},
                                                        {"drum n 3", "cp"},
                                                        {"808 n -1", "oh"},
                                                        {"gm_flute", "flute"},
                                                        {"gm_gunshot", "sn"},
                                                        {"gm_electric_piano_1", "epiano"},
                                                        {"tr808_bd", "bd"},
                                                        {"RolandTR909sd bank RolandTR909", "sn"}}) {
    EXPECT_EQ(measure::largestDifference(soundOf("s " + alias), soundOf("s " + preset)), 0)
        << alias;
  }
}

TEST_F(Dirt, EveryAliasHasItsSound) {
  std::string score;
  for (const std::string& name : aliasNames()) score += "0 /dirt/play amp 0 s " + name + "\n";
  EXPECT_EQ(test::render(score, {.duration = 0.001}).replies, std::vector<OscMessage>());
}

TEST_F(Dirt, WhatIsNotPlayedIsReportedOnce) {
  writePreset("bass", "");
  for (const auto& [keys, warning] : std::vector<std::pair<std::string, std::string>>{
           {"s bas", "unknown sound 'bas', so the part's own plays; did you mean 'bass'?"},
           {"cutof 300", "the key 'cutof' is not played; did you mean 'cutoff'?"},
           {"begin 0.5", "the key 'begin' is played only on samples"},
           {"speed c3", "the key 'speed' cannot follow a control bus"},
           {"pan left", "the key 'pan' is skipped where it is no number"},
           {"vowel x", "the key 'vowel' takes a, e, i, o or u"},
           {"decay 1", "the key 'decay' is played only for Strudel"}}) {
    EXPECT_HAS(say("/dirt/play " + keys), warning);
    EXPECT_HAS(log, warning);
    EXPECT_EQ(say("/dirt/play " + keys), "");
  }
  EXPECT_EQ(say("/dirt/play begin 0 end 1 nudge 0 _id_ 1 resonance 0.2 note a3"), "");
}

TEST_F(Dirt, TheOrderOfTheKeysTellsStrudelFromTidal) {
  const auto noteOf = [&](const std::string& keys, const std::string& earlier = "amp 0") {
    const Rendering out = render("0 /dirt/play " + earlier + "\n0 /dirt/play " + keys);
    return 69 + measure::cents(pitchOf(out), 440) / 100;
  };
  const std::string first = "cps 0.5 cycle 0 delta 1 ";
  EXPECT_NEAR(noteOf(first + "s init note 45"), 45, 0.01);
  EXPECT_NEAR(noteOf(first + "note 45 s init"), 45, 0.01);
  EXPECT_NEAR(noteOf(first + "note 20 s init"), 80, 0.01);
  EXPECT_NEAR(noteOf("_id_ 1 " + first + "note 45"), 105, 0.01);
  EXPECT_NEAR(noteOf(first + "note 45 s init", "_id_ 1 amp 0"), 105, 0.01);
  EXPECT_NEAR(noteOf(first + "note 23 s init", first + "gain 0 amp 0"), 23, 0.01);
}

TEST_F(Dirt, StrudelsUnitsAreThoseOfItsOwnPlayer) {
  const auto strudel = [&](const std::string& keys) {
    return render("0 /dirt/play cps 0.5 cycle 0 delta 1 s init note a4 midinote 69 " + keys);
  };
  EXPECT_NEAR(levelAt(strudel("gain 0.5 postgain 1.5"), 440), 0.75 * kUsualLevel, 1e-4);
  EXPECT_NEAR(levelAt(strudel("cutoff 440 resonance 3"), 440), 1.4125 * kUsualLevel, 2e-4);
  EXPECT_NEAR(levelAt(strudel("bandf 440 bandq 8"), 440), kUsualLevel, 1e-4);
  EXPECT_NEAR(levelAt(strudel("dry 0.5"), 440), kUsualLevel / 2, 1e-4);
  const Rendering held = strudel("sustain 0.4");
  EXPECT_NEAR(measure::peak(measure::between(held.left, 0.8, 0.99, kRate)), 0.4 * kUsualLevel,
              1e-4);
  EXPECT_LT(measure::peak(measure::between(strudel("decay 0.2 room 1e-9").left, 0.21, 0.22, kRate)),
            1e-3);
}

TEST_F(Dirt, SardinesSoundCarriesNAndItsCpsIsNoTempo) {
  EXPECT_NEAR(pitchOf(render("0 /dirt/play cps 0.2 cycle 9 orbit 0 sound init:9")), 440, 0.01);
  say("/dirt/play cps 0.2 cycle 9 sound init");
  EXPECT_EQ(say("/tempo"), "/tempo 120");
  EXPECT_HAS(say("/dirt/play sound init:x"), "a number must follow the colon");
}

}  // namespace
}  // namespace descant::test
