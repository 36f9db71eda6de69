// Takes every parameter of a sound in turn, each in a slot of one long score.
#include "audio/bare_voice.h"
#include "protocol/parameters/parameters.h"
#include "support/sample_files.h"

namespace descant::test {
namespace {

constexpr double kSlot = 0.08;  // seconds

// Messages that make a parameter matter.
std::string contextOf(const Parameter& parameter) {
  const std::string& address = parameter.address;
  const std::string unit = address.substr(0, address.find('/', address.find('/') + 1));
  const auto is = [&](const char* name) { return parameter.name == name; };
  std::string context = "/voice/pan 0.3; /bend 0.5;";
  if (address.starts_with("op/")) {
    context += is("level") ? "/algorithm 11;" : "/op/*/index 1;";
    if (is("width")) context += fmt::format("/{}/wave pulse;", unit);
    if (is("position")) context += fmt::format("/{}/wave basic;", unit);
    if (is("unison/spread")) context += "/algorithm 11;";
    if (is("unison/mix")) context += fmt::format("/{}/unison/mode supersaw;", unit);
    if (parameter.name.starts_with("unison")) context += fmt::format("/{}/unison/voices 3;", unit);
    if (is("sequence/fade")) {
      context += fmt::format("/{0}/wave sequence; /{0}/sequence/steps sine 9 saw 9;", unit);
    }
  } else if (address.starts_with("sample/")) {
    context +=
        "/generator sample; /sample/name chirp; /sample/mode loop; /sample/loop/start 0.3;"
        "/sample/loop/end 0.7; /sample/loop/fade 0.001;";
    if (is("end")) context += "/sample/mode gate;";
  } else if (address.starts_with("dx7/")) {
    context += "/generator dx7; /dx7/op/[2-6]/level 70; /dx7/op/1/level 99; /dx7/feedback 5;";
    if (is("feedback")) context += "/dx7/algorithm 32; /dx7/op/6/level 99;";
  } else if (address.starts_with("filter/")) {
    context += "/filter/*/type peak; /filter/*/gain 9;";
    if (is("vowel")) context += fmt::format("/{}/type vowel;", unit);
  } else if (address.starts_with("env/")) {
    context += fmt::format(
        "/dock/attach voice/pitch {0} 0.1; /{0}/segments 8; /{0}/seg/*/time 0.003;"
        "/{0}/seg/*/wobble 0.1; /{0}/seg/[1357]/level 0.8; /{0}/seg/[2468]/level 0.3;",
        unit);
  } else if (address.starts_with("lfo/")) {
    context += fmt::format(
        "/dock/attach voice/pitch {0} 0.1; /{0}/rate 40; /{0}/wave2 random; /{0}/crossfade 0.5;",
        unit);
  } else if (address.starts_with("macro/")) {
    context += fmt::format("/dock/attach voice/pitch {} 0.1;", unit);
  } else if (address.starts_with("fx/")) {
    const char* type = is("rate") || is("depth") ? "flanger" : "echo";
    if (parameter.id >= param::fx<"drive">(param::kEffect.copyOf(parameter.id))) type = "eq";
    if (is("drive")) type = "drive";
    if (is("bits") || is("sample_rate")) type = "crush";
    if (is("threshold") || is("ratio") || is("attack") || is("release")) type = "compressor";
    context += fmt::format("/{}/mid 6;", unit);
    context += fmt::format("/op/d/wave saw; /{0}/type {1}; /{0}/time 0.01;", unit, type);
  } else if (address.starts_with("arp/")) {
    context += "/arp/mode up; /arp/rate 0.04; /arp/gate 0.6; /transport/start;";
  } else if (address.starts_with("noise/")) {
    context += "/noise/level 0.5;";
  }
  return context;
}

// `change` gives the messages for one parameter.
template <class Change>
Take walk(const std::vector<const Parameter*>& walked, const std::string& setup, Change change) {
  std::string messages = "/master/dc_block 0; /master/limiter 0;";
  double start = 0;
  for (const Parameter* parameter : walked) {
    messages += fmt::format("{} /preset/load init; {} {} {};", start, contextOf(*parameter), setup,
                            change(*parameter));
    messages += fmt::format("/note/play 57 90 0.04; {} /note/play 81 90 0.02; {} /midi 176 120 0;",
                            start + 0.01, start + 0.06);
    start += kSlot;
  }
  std::vector<float> chirp(960);
  for (std::size_t n = 0; n < chirp.size(); ++n)
    chirp[n] = std::sin(static_cast<float>(n * n) / 1e4F);
  const SampleState state("chirp", wavOf(chirp));
  return play(messages, start, {.stateFolder = state.path});
}

std::vector<const Parameter*> soundParameters(bool (Parameter::*qualifies)() const) {
  std::vector<const Parameter*> found;
  for (const Parameter& parameter : parameters().first(kSoundParams)) {
    if ((parameter.*qualifies)()) found.push_back(&parameter);
  }
  return found;
}

measure::Signal slot(const Take& take, std::size_t n) {
  return take.between(kSlot * static_cast<double>(n), kSlot * static_cast<double>(n + 1));
}

TEST(ParameterWalk, EveryDockChangesTheSound) {
  const auto docked = soundParameters(&Parameter::hasDock);
  const auto withDepth = [&](double depth) {
    return walk(docked, "", [=](const Parameter& parameter) {
      const double sign = parameter.initial == parameter.range.max ? -1 : 1;
      return fmt::format("/dock/attach {} velocity {}", parameter.address, sign * depth);
    });
  };
  const Take still = withDepth(0), moved = withDepth(0.15);
  for (std::size_t n = 0; n < docked.size(); ++n) {
    const double difference = measure::largestDifference(slot(still, n), slot(moved, n));
    if (docked[n]->address == "op/d/index") {
      EXPECT_EQ(difference, 0) << "D is a carrier in every algorithm";
    } else {
      EXPECT_GT(difference, 1e-4) << docked[n]->address;
    }
  }
}

// The master turns what is not finite into 0, which shows as a gap in part 2's offset.
const std::string kWitness =
    "/part/2/op/d/ratio 0; /part/2/op/d/phase 0.25; /part/2/env/1/attack 0; /part/2/env/1/release "
    "0;"
    "/part/2/note/play 60 127 0.08;";

void expectSane(const Take& take, const std::vector<const Parameter*>& walked) {
  for (std::size_t n = 0; n < walked.size(); ++n) {
    const measure::Signal samples = slot(take, n);
    EXPECT_LT(measure::peak(samples), 16) << walked[n]->address;
    EXPECT_EQ(std::ranges::count(samples, 0.F), 0) << walked[n]->address;
  }
}

TEST(ParameterWalk, BothExtremesGiveFiniteBoundedSound) {
  const auto numbers = soundParameters(&Parameter::isNumber);
  for (const auto end : {&Range::min, &Range::max}) {
    expectSane(walk(numbers, kWitness,
                    [=](const Parameter& parameter) {
                      return fmt::format("/{} {}", parameter.address, parameter.range.*end);
                    }),
               numbers);
  }
}

TEST(ParameterWalk, AFullDepthSquareLfoGivesFiniteBoundedSound) {
  const auto docked = soundParameters(&Parameter::hasDock);
  expectSane(walk(docked, kWitness + "/lfo/4/wave square; /lfo/4/rate 100;",
                  [](const Parameter& parameter) {
                    return fmt::format("/dock/attach {} lfo/4 1", parameter.address);
                  }),
             docked);
}

}  // namespace
}  // namespace descant::test
