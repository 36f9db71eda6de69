#include <limits>

#include "control/files/state/state_file.h"
#include "unit/control/rig.h"

namespace descant::test {
namespace {

using Messages = ControlTest;

TEST_F(Messages, SetAndAnswerAtTheAddressAskedFor) {
  EXPECT_EQ(say("/part/3/op/b/ratio 2.5"), "");
  EXPECT_EQ(say("/part/3/op/b/ratio"), "/part/3/op/b/ratio 2.5");
  EXPECT_EQ(say("/op/b/ratio"), "/op/b/ratio 1");
  say("/env/2/attack 0.25");
  EXPECT_EQ(say("/part/1/env/2/seg/1/time"), "/part/1/env/2/seg/1/time 0.25");
  EXPECT_EQ(say("/part/16/midi/channel"), "/part/16/midi/channel 16");
  EXPECT_EQ(say("/tempo"), "/tempo 120");
}

TEST_F(Messages, CoerceClampAndRound) {
  const std::vector<std::array<std::string, 3>> cases{
      {"/gain", "99", "2"},
      {"/gain", "\"0.5\"", "0.5"},
      {"/gain", "1 2.5", "1"},
      {"/algorithm", "6.9999", "7"},
      {"/filter/1/type", "HighPass", "highpass"},
      {"/filter/1/type", "3.0", "bandpass"},
      {"/master/limiter", "Off", "0"},
      {"/midi/key_low", "c4", "60"},
      {"/midi/key_high", "f#5", "78"},
      {"/op/a/wave", "SAW", "saw"},
      {"/lfo/1/wave", "square", "square"},
      {"/lfo/1/steps", "0 5 -0.5", "0 1 -0.5"},
      {"/op/a/sequence/steps", "sine 6 noise 2", "sine 6 noise 2"}};
  for (const auto& [address, given, held] : cases) {
    EXPECT_EQ(say(fmt::format("{} {}", address, given)), "");
    EXPECT_EQ(say(address), fmt::format("{} {}", address, held));
  }
}

TEST_F(Messages, NormalFormsFollowTheScale) {
  say("/norm/part/2/filter/1/cutoff 0.5");
  EXPECT_NEAR(controller.model().number(1, param::filter<"cutoff">(0)), 632.456, 0.01);
  say("/pan 0.5");
  EXPECT_EQ(say("/norm/pan"), "/norm/pan 0.75");
}

TEST_F(Messages, PatternsReachParametersOnly) {
  EXPECT_EQ(say("/part/{2,16}/op/[a-b]/index 3"), "");
  EXPECT_EQ(say("/part/16/op/?/index"),
            "/part/16/op/a/index 3\n/part/16/op/b/index 3\n/part/16/op/c/index 0\n"
            "/part/16/op/d/index 0");
  EXPECT_EQ(say("/norm/master/ga*"), "/norm/master/gain 0.5");
  EXPECT_EQ(say("/env/[1]/att*"), "/env/1/attack 0.005");
  EXPECT_HAS(say("/part/*/note/on 60"), "matches no parameter");
  EXPECT_EQ(say("/part/*/op/*/wave triangle"), "");
  EXPECT_EQ(say("/part/9/op/c/wave"), "/part/9/op/c/wave triangle");
}

TEST_F(Messages, BadOnesNameTheCauseAndChangeNothing) {
  post({"/dock/attach gain env/2 0.5", "/dock/attach gain lfo/1 1",
        "/dock/sidechain gain env/2 lfo/1"});
  const std::string before = writeStateFile(controller.model());
  const std::vector<std::pair<std::string, std::string>> cases{
      {"/filter/1/cutof 3", "did you mean /filter/1/cutoff?"},
      {"/norm/part/4/gian 3", "did you mean /norm/part/4/gain?"},
      {"/prat/2/op/a/ratio 3", "did you mean /part/2/op/a/ratio?"},
      {"/panik", "did you mean /panic?"},
      {"/part/17/gain 1", "parts are 1 to 16"},
      {"/part/2/tempo 90", "did you mean /tempo, for the whole server?"},
      {"/part/2/panic", "did you mean /panic, for the whole server?"},
      {"/norm/bend 0.5", "/bend is a command, so it has no /norm form"},
      {"/part/3/cutoff 800", "did you mean /part/3/filter/1/cutoff?"},
      {"/midi/key_low h4", "is not a note"},
      {"/key/N 1", "unknown address"},
      {"/op/[a/level 0", "["},
      {"/op/a/{level,wave} 0.5", "unknown wave"},
      {"/gain loud", "loud"},
      {"/gain nan", "nan"},
      {"/gain 1 soon", "soon"},
      {"/gain 1 2 3", "too many arguments; it takes value [seconds]"},
      {"/filter/1/type lowpas", "one of off, lowpass"},
      {"/norm/op/a/wave 0.5", "no /norm form"},
      {"/op/a/wave sqare", "did you mean 'square'?"},
      {"/op/a/wave ../x", "has a slash"},
      {"/op/a/wave random", "only for LFOs"},
      {"/lfo/1/wave sequence", "only for an operator"},
      {"/op/a/sequence/steps sine 5 saw", "pairs"},
      {"/note/on", "too few arguments"},
      {"/note/on 128", "from 0 to 127"},
      {"/note/on 60 100 gain 1", "per-voice"},
      {"/note/on 60 100 op/a/mode ring", "continuous"},
      {"/note/on 60 100 frq 1", "did you mean 'freq'?"},
      {"/note/on 60 100 freq", "has no value"},
      {"/note/on 60 100 freq -1", "above 0"},
      {"/note/play 60 100 1 preset absent", "unknown preset 'absent'"},
      {"/key/128 1", "from 0 to 127"},
      {"/panic now", "it takes none"},
      {"/dock/attach algorithm env/2 1", "algorithm has no dock"},
      {"/dock/attach gian env/2 1", "did you mean 'gain'?"},
      {"/dock/attach gain velocty 1", "did you mean 'velocity'?"},
      {"/dock/attach gain key 1 times", "one of add, scale"},
      {"/dock/sidechain gain lfo/1 env/2", "cycle"},
      {"/dock/sidechain gain lfo/1 lfo/1", "cycle"},
      {"/dock/sidechain gain key lfo/1", "key is not attached to gain"},
      {"/dock/list tempo", "no dock"},
      {"/wave/series saw saw 3", "built-in"},
      {"/wave/series w sine 3", "one of saw"},
      {"/wave/series w saw -1", "negative"},
      {"/wave/partials w none 1 inf 0", "inf"},
      {"/wave/partials w none 0 1 0", "from 1 to 2048"},
      {"/wave/partials w none 1 1 0 2", "each partial"},
      {"/preset/load .hidden", "starts with a dot"},
      {"/preset/save ../out", "has a slash"},
      {"/tuning/load /etc/passwd", "has a slash"},
      {"/tuning/load absent", "no .scl file 'absent'"},
      {"/midi 144 60 256", "from 0 to 255"},
      {"/midi/map op/a/wave 20", "not a number"},
      {"/midi/map gain 123", "from 0 to 119"},
      {"/dirt/play room 1 s", "pairs"}};
  for (const auto& [line, cause] : cases) {
    const std::string reply = say(line);
    EXPECT_TRUE(reply.starts_with("/error ")) << line << " gave " << reply;
    EXPECT_HAS(reply, cause);
  }
  controller.receive({{"/gain", {std::numeric_limits<float>::quiet_NaN()}},
                      {"/dirt/play", {"room", 1, "pan", HUGE_VALF}}},
                     kAtOnce, client);
  const std::string replies = client->take();
  EXPECT_HAS(replies, "/error /gain");
  EXPECT_HAS(replies, "pan is not a finite number");
  EXPECT_EQ(writeStateFile(controller.model()), before);
  EXPECT_EQ(measure::peak(listen(0.05)), 0);
}

TEST_F(Messages, ErrorsAndTheirLogLinesAreRateLimited) {
  post(Lines(3000, "/gain loud"));
  const auto replies = std::ranges::count(client->take(), '\n');
  EXPECT_GE(replies, 99);
  EXPECT_LT(replies, 1000);
  EXPECT_LT(std::ranges::count(log, '\n'), 100);
}

TEST_F(Messages, TouchOscNoiseIsIgnored) {
  for (const char* line : {"/gain/z 0", "/accxyz 0 0 1", "/ping", "/1", "/error a b"}) {
    EXPECT_EQ(say(line), "");
  }
  EXPECT_EQ(say("/gain"), "/gain 0.25");
}

TEST_F(Messages, AnImpulseIsAButtonPress) {
  controller.receive({{"/preset/name", {OscNil{}}}}, kAtOnce, client);
  EXPECT_EQ(client->take(), "/preset/name init");
}

TEST_F(Messages, AButtonFiresOnItsPressOnly) {
  post({"/key/60 1", "/notes_off 0.0", "/panic 0"});
  play(0.2);
  EXPECT_EQ(voices(), 1);
  say("/notes_off 1.0");
  play(0.2);
  EXPECT_EQ(voices(), 0);
  say("/dock/attach pan key 1");
  EXPECT_EQ(say("/dock/list 0"), "");
  EXPECT_EQ(say("/dock/list 1"), "/dock/attach pan key 1 add");
}

TEST_F(Messages, DockListRebuildsTheDocks) {
  post({"/part/2/dock/attach /voice/pitch cc/1 0.5 scale", "/part/2/dock/attach voice/pitch key 1",
        "/part/2/dock/attach voice/pitch lfo/1 7", "/part/2/dock/attach voice/pitch env/2 -0.25",
        "/part/2/dock/sidechain voice/pitch wheel lfo/1", "/part/2/dock/mode voice/pitch sum",
        "/part/2/dock/sidechain voice/pitch env/2 wheel",
        "/part/2/dock/sidechain voice/pitch key wheel", "/part/2/dock/detach voice/pitch key",
        "/part/2/dock/attach voice/pitch wheel 0.75"});
  EXPECT_EQ(say("/part/2/dock/list"),
            "/part/2/dock/attach voice/pitch wheel 0.75 scale\n"
            "/part/2/dock/attach voice/pitch lfo/1 1 add\n"
            "/part/2/dock/attach voice/pitch env/2 -0.25 add\n"
            "/part/2/dock/mode voice/pitch sum\n"
            "/part/2/dock/sidechain voice/pitch wheel lfo/1\n"
            "/part/2/dock/sidechain voice/pitch env/2 wheel");
  controller.receive(controller.model().dockMessages(1, ""), kAtOnce, client);
  EXPECT_EQ(controller.model().parts[0].sound.docks, controller.model().parts[1].sound.docks);
  say("/dock/detach voice/pitch");
  EXPECT_EQ(say("/dock/list"), "");
}

TEST_F(Messages, LimitsAreNamed) {
  for (int n = 1; n <= 8; ++n) EXPECT_EQ(say(fmt::format("/dock/attach pan macro/{} 1", n)), "");
  EXPECT_HAS(say("/dock/attach pan key 1"), "full: it holds 8");
  for (int n = 0; n < 256; ++n) ASSERT_EQ(say(fmt::format("/wave/series w{} saw 1", n)), "");
  EXPECT_HAS(say("/wave/series more saw 1"), "at most 256");
  EXPECT_EQ(say("/wave/series w7 square 2"), "");
  EXPECT_EQ(say("/wave/remove w7"), "");
  EXPECT_EQ(say("/wave/series more saw 1"), "");
}

TEST_F(Messages, OnlyAWaveThatNoPartPlaysIsRemoved) {
  EXPECT_HAS(say("/wave/remove saw"), "no wave 'saw' is defined");
  say("/wave/series mine saw 3");
  say("/part/2/op/d/wave mine");
  EXPECT_HAS(say("/wave/remove mine"), "part 2 still plays");
  say("/part/2/op/d/wave sine");
  say("/op/d/wave mine", 4 * kLookahead);
  EXPECT_EQ(say("/wave/remove mine"), "");
  playUntil(5 * kLookahead);
  EXPECT_HAS(client->take(), "the wave 'mine' has been removed");
  EXPECT_HAS(say("/op/d/wave mine"), "unknown wave");
}

TEST_F(Messages, WavesAreListedAndDrawn) {
  say("/wave/partials half none 1 0.5 0.25");
  write("state/waves/Mine.WAV", "not a wave");
  EXPECT_HAS(say("/wave/list"), " half Mine");
  EXPECT_HAS(say("/op/a/wave Mine"), "Mine.WAV");
  for (const auto& [name, first] : {std::pair("half", 0.5), std::pair("sine", 0.0)}) {
    const OscMessage shape = parseMessage(say(std::string("/wave/shape ") + name));
    ASSERT_EQ(shape.arguments.size(), 129);
    EXPECT_NEAR(toNumber(shape.arguments[1]), first, 1e-4);
  }
}

TEST_F(Messages, EveryDeclaredCommandHasAHandler) {
  for (const CommandSpec& command : commandSpecs()) {
    const std::string address(command.address == "/key/N" ? "/key/60" : command.address);
    const bool isKnown = say(address + " a b c").find("unknown address") == std::string::npos;
    EXPECT_EQ(isKnown, command.group != CommandGroup::Live) << address;
  }
}

TEST(Notes, TakeNamesFractionsAndKeys) {
  EXPECT_NEAR(pitchOf(render("0 /note/play a4 100 0.5")), 440, 0.01);
  EXPECT_NEAR(pitchOf(render("0 /note/play 69.5 100 0.5")), measure::hertzOfNote(69.5), 0.01);
  EXPECT_NEAR(pitchOf(render("0 /note/play 0 100 0.5 freq 1234")), 1234, 0.01);
  EXPECT_NEAR(pitchOf(render("0 /note/play 69 100 0.5 /op/d/ratio 3")), 1320, 0.01);
  EXPECT_NEAR(pitchOf(render("0 /key/57 0.5\n0 /note/bend 57 12\n0.5 /key/57 0")), 440, 0.01);
  EXPECT_EQ(measure::peak(render("0 /note/play 60 0 0.5").left), 0);
}

}  // namespace
}  // namespace descant::test
