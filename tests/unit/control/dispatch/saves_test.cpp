#include "control/dispatch/saves.h"

#include "unit/control/rig.h"

namespace descant::test {
namespace {

TEST(Saves, AWaitCoversTheClientsEarlierSavesOnEveryWorkerAndNoOthers) {
  PausableWorker slow, quick, stuck;
  Saves saves;
  const auto client = std::make_shared<Inbox>(), other = std::make_shared<Inbox>();
  std::string story;
  const auto tell = [&](char event) { return [&story, event](auto&&...) { story += event; }; };
  const auto nothing = [] {};

  saves.run(stuck, other, nothing, tell('x'));
  saves.after(*client, tell('0'));
  saves.run(slow, client, nothing, tell('s'));
  saves.after(*client, tell('1'));
  saves.run(quick, client, nothing, tell('q'));
  saves.after(*client, tell('2'));
  saves.run(stuck, client, nothing, tell('y'));

  quick.work();
  EXPECT_EQ(story, "0q");
  slow.work();
  EXPECT_EQ(story, "0qs12");
}

}  // namespace
}  // namespace descant::test
