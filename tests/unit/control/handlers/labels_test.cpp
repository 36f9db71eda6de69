// A preset's category, tags and macro names, and lists of choices that have grown.
#include <gtest/gtest.h>

#include "unit/control/rig.h"

namespace descant::test {
namespace {

using Labels = ControlTest;

TEST_F(Labels, TravelInTheFileAsText) {
  post({"/category \"Bass <b>\"", "/tags dark \"two words\"", "/macro_name/2 Größe",
        "/preset/save mine", "/preset/load init"});
  EXPECT_HAS(read("state/presets/mine.toml"), "format = 2");
  EXPECT_EQ(say("/category"), "/category \"\"");
  EXPECT_HAS(say("/preset/info mine"), "\"Bass <b>\"");
  say("/preset/load mine");
  EXPECT_HAS(say("/tags"), "\"two words\"");
  EXPECT_HAS(say("/macro_name/2"), "Größe");
}

TEST_F(Labels, ALongOneIsRefusedAndChangesNothing) {
  say("/category Keys");
  EXPECT_HAS(say("/category " + std::string(65, 'a')), "64");
  EXPECT_HAS(say("/tags a b c d e f g h i j k l m n o p q"), "16");
  EXPECT_HAS(say("/category"), "Keys");
}

using GrownChoices = ControlTest;

TEST_F(GrownChoices, AFaderStillEndsAtTheLastReleasedOne) {
  post({"/norm/filter/1/type 1", "/norm/fx/1/type 1", "/norm/bus/4/fx/1/type 0.5"});
  EXPECT_HAS(say("/filter/1/type"), "highshelf");
  EXPECT_HAS(say("/fx/1/type"), "reverb");
  EXPECT_HAS(say("/bus/4/fx/1/type"), "flanger");
  say("/preset/save old");
  EXPECT_HAS(read("state/presets/old.toml"), "format = 1");
  post({"/filter/1/type comb", "/preset/save new"});
  EXPECT_HAS(read("state/presets/new.toml"), "format = 2");
  EXPECT_EQ(say("/norm/filter/1/type"), "/norm/filter/1/type 1");
}

}  // namespace
}  // namespace descant::test
