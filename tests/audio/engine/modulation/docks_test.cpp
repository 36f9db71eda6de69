#include <random>

#include "audio/bare_voice.h"

namespace descant::test {
namespace {

double levelWith(const std::string& messages) {
  return play(kSteady + messages + "; /note/on 60 127", 0.01).at(0.005);
}

TEST(Docks, TheValueIsTheMeanOfTheProposals) {
  const std::string two = "/voice/level 0.5; /macro/{1,2} 1; /dock/attach voice/level macro/1 ";
  EXPECT_NEAR(levelWith(two + "0.3; /dock/attach voice/level macro/2 -0.1"), 0.6, 1e-5);
  EXPECT_NEAR(levelWith(two + "0.4; /dock/attach voice/level macro/2 -0.4"), 0.5, 1e-5);
  EXPECT_NEAR(levelWith(two + "0.3; /dock/attach voice/level macro/2 -0.1;"
                              "/dock/mode voice/level sum"),
              0.7, 1e-5);
}

TEST(Docks, SideChainsSettleFromTheTop) {
  EXPECT_NEAR(
      levelWith("/voice/level 0.2; /macro/{1,2} 0.5; /macro/3 1;"
                "/dock/attach voice/level macro/1 0.2; /dock/attach voice/level macro/2 0.2;"
                "/dock/attach voice/level macro/3 0.4;"
                "/dock/sidechain voice/level macro/2 macro/1;"
                "/dock/sidechain voice/level macro/3 macro/2"),
      0.45, 1e-5);
}

struct PlainDock {
  struct Item {
    double source, depth;
    bool scales;
    std::vector<std::size_t> masters;
    bool isMaster = false;
  };

  double depthOf(const Item& item) const {
    if (item.masters.empty()) return item.depth;
    double sum = 0;
    for (const std::size_t n : item.masters) {
      const double k = depthOf(items[n]), s = items[n].source;
      sum += items[n].scales ? item.depth * (1 - k + k * s) : item.depth + k * s;
    }
    return std::clamp(sum / static_cast<double>(item.masters.size()), -1.0, 1.0);
  }

  double value(double min, double max, bool isLogarithmic) const {
    double total = 0, count = 0, moved = base, factor = 1;
    for (const Item& item : items) {
      if (item.isMaster) continue;
      const double k = depthOf(item), s = item.source;
      const double proposal = isLogarithmic ? base * std::pow(max / min, k * (s - item.scales))
                              : item.scales ? base * (1 - k + k * s)
                                            : base + k * s * max;
      total += isLogarithmic ? std::log(proposal) : proposal;
      ++count;
      if (isLogarithmic || item.scales) factor *= proposal / base;
      if (!isLogarithmic && !item.scales) moved += proposal - base;
    }
    const double mean = isLogarithmic ? std::exp(total / count) : total / count;
    return std::clamp(sums ? moved * factor : mean, min, max);
  }

  double base;
  bool sums;
  std::vector<Item> items;
};

// Adds to `messages` those that build it on `target`, over macros.
PlainDock randomDock(std::mt19937& random, const std::string& target, double base, double reach,
                     std::string& messages) {
  const auto signedUnit = [&] { return static_cast<double>(random() % 129) / 64 - 1; };
  PlainDock dock{base, random() % 2 == 0, {}};
  messages += fmt::format("/dock/detach {0}; /{0} {1};", target, base);
  std::vector<std::size_t> ranks(1 + random() % 8);
  for (std::size_t n = 0; n < ranks.size(); ++n) {
    ranks[n] = random() % 4;
    const auto& item = dock.items.emplace_back(
        PlainDock::Item{signedUnit(), signedUnit() * reach, random() % 3 == 0, {}});
    messages += fmt::format("/macro/{0} {1}; /dock/attach {2} macro/{0} {3} {4};", n + 1,
                            item.source, target, item.depth, item.scales ? "scale" : "add");
  }
  for (std::size_t slave = 0; slave < ranks.size(); ++slave) {
    for (std::size_t master = 0; master < ranks.size(); ++master) {
      if (ranks[master] <= ranks[slave] || random() % 3 != 0) continue;
      dock.items[slave].masters.push_back(master);
      dock.items[master].isMaster = true;
      messages +=
          fmt::format("/dock/sidechain {} macro/{} macro/{};", target, master + 1, slave + 1);
    }
  }
  messages += fmt::format("/dock/mode {} {};", target, dock.sums ? "sum" : "mean");
  return dock;
}

TEST(Docks, RandomOnesMatchAPlainModel) {
  std::mt19937 random(1);
  for (const auto& [target, max] : {std::pair{"op/d/level", 1.0}, std::pair{"gain", 2.0}}) {
    std::string messages = kSteady + fmt::format("/dock/attach {} key 0;", target);
    std::vector<PlainDock> docks;
    for (int n = 0; n < 200; ++n) {
      messages += fmt::format("{} /note/play 60 127 0.01;", n * 0.02);
      const double base = max * static_cast<double>(1 + random() % 16) / 16;
      docks.push_back(randomDock(random, target, base, 1, messages));
    }
    const Take take = play(messages, 4);
    for (int n = 0; n < 200; ++n) {
      ASSERT_NEAR(take.at(n * 0.02 + 0.005), docks[n].value(0, max, false), 1e-4) << target << n;
    }
  }
}

TEST(Docks, RandomOnesOnALogarithmicParameterMatchAPlainModel) {
  // A lowpass has the gain Q at its cutoff.
  std::mt19937 random(2);
  std::string messages =
      kBare + "/filter/1/type lowpass; /filter/1/cutoff 7040; /dock/attach filter/1/q key 0;";
  std::vector<PlainDock> docks;
  for (int n = 0; n < 60; ++n) {
    messages += fmt::format("{} /note/play 117 127 0.04;", n * 0.05);
    docks.push_back(randomDock(random, "filter/1/q", 2, 0.5, messages));
  }
  const Take take = play(messages, 3);
  for (int n = 0; n < 60; ++n) {
    const double q = docks[n].value(0.1, 40, true);
    ASSERT_NEAR(take.amplitude(117, n * 0.05 + 0.02, n * 0.05 + 0.04), q, 0.002 * q) << n;
  }
}

TEST(Docks, NoteSourcesHaveTheirValuesFromTheFirstFrame) {
  const std::string attach =
      kSteady + "/voice/velocity 0; /voice/level 0; /dock/attach voice/level ";
  EXPECT_NEAR(play(attach + "velocity 1; /note/on 60 50", 0.01).at(0), 50.0 / 127, 1e-5);
  EXPECT_NEAR(play(attach + "key 1; /note/on 90", 0.01).at(0), 0.5, 1e-5);
  EXPECT_NEAR(play(attach + "bend -1; /bend -0.25; /note/on 60", 0.01).at(0), 0.25, 1e-5);
  EXPECT_NEAR(play(attach + "wheel 1; /midi 176 1 127; /note/on 60", 0.01).at(0), 1, 1e-5);
  EXPECT_NEAR(play(attach + "cc/20 0.5; /midi 176 20 127; /note/on 60", 0.01).at(0), 0.5, 1e-5);
  EXPECT_NEAR(play(attach + "pressure 1; /note/on 60; /note/pressure 60 0.7", 0.01).at(0), 0.7,
              1e-5);
  EXPECT_NEAR(play(attach + "timbre 1; /note/on 60; /note/timbre 60 0.3", 0.01).at(0), 0.3, 1e-5);
}

TEST(Docks, RandomIsDrawnOnceANoteAndFollowsTheSeed) {
  const std::string notes = kSteady +
                            "/voice/level 0.5; /dock/attach voice/level random 0.5;"
                            "/note/play 60 127 0.05; 0.1 /note/play 60 127 0.05";
  const Take take = play(notes, 0.2);
  EXPECT_EQ(take.at(0.01), take.at(0.04));
  EXPECT_NE(take.at(0.01), take.at(0.11));
  EXPECT_EQ(take.left, play(notes, 0.2).left);
  EXPECT_NE(take.left, play(notes, 0.2, {.seed = 1}).left);
}

TEST(Docks, APartParameterFollowsTheNewestVoice) {
  const Take take = play(kSteady +
                             "/dock/attach gain key 0.5; /note/on 60 127;"
                             "0.1 /note/play 90 127 0.1 voice/level 0",
                         0.3);
  EXPECT_NEAR(take.at(0.05), 1, 1e-4);
  EXPECT_NEAR(take.at(0.15), 1.5, 1e-4);
  EXPECT_NEAR(take.at(0.25), 1, 1e-4);
  EXPECT_LT(largestStep(take.left), 0.001);
}

TEST(Docks, SourcesRunBeforeWhatTheyModulate) {
  EXPECT_NEAR(play(kSteady + "/lfo/*/wave square; /lfo/*/amp 0; /lfo/4/amp 0.8; /voice/level 0;"
                             "/dock/attach voice/level lfo/1 1; /dock/attach lfo/1/amp lfo/2 0.5;"
                             "/dock/attach lfo/2/amp lfo/4 0.5; /note/on 60 127",
                   0.01)
                  .at(0),
              0.2, 1e-5);
}

TEST(Docks, ARingOfSourcesSettles) {
  // a = 0.2 + b / 2 and b = a / 2
  const Take take = play(kSteady +
                             "/macro/1 0.2; /dock/attach macro/1 macro/2 0.5; /voice/level 0;"
                             "/dock/attach macro/2 macro/1 0.5;"
                             "/dock/attach voice/level macro/1 1; /note/on 60 127",
                         0.1);
  EXPECT_NEAR(take.at(0.05), 0.2 / 0.75, 1e-5);
}

TEST(Docks, RoutingChangesUnderANoteDoNotClick) {
  const Take take = play(kSteady +
                             "/voice/level 0.2; /macro/{1,2} 1; /note/on 60 127;"
                             "0.1 /dock/attach voice/level macro/1 0.8;"
                             "0.2 /dock/attach voice/level macro/2 -0.2;"
                             "0.3 /dock/sidechain voice/level macro/2 macro/1;"
                             "0.4 /dock/detach voice/level",
                         0.5);
  EXPECT_NEAR(take.at(0.12), 1, 1e-4);
  EXPECT_NEAR(take.at(0.22), 0.5, 1e-4);
  EXPECT_NEAR(take.at(0.32), 0.8, 1e-4);
  EXPECT_NEAR(take.at(0.42), 0.2, 1e-4);
  EXPECT_LT(largestStep(take.left), 0.001);
}

}  // namespace
}  // namespace descant::test
