#include "io/jack/jack_playback.h"

#include <gtest/gtest.h>

namespace descant {
namespace {

std::string cardOfAlias(const std::string& alias) {
  return cardOfPort("system:playback_1", {alias, ""});
}

TEST(JackPlayback, TakesTheCardFromTheAlsaDevice) {
  EXPECT_EQ(cardOfAlias("alsa_pcm:hw:Headphones:in1"), "Headphones");
  EXPECT_EQ(cardOfAlias("alsa_pcm:plughw:USB,1:in2"), "USB");
  EXPECT_EQ(cardOfAlias("alsa_pcm:hdmi:CARD=vc4hdmi1,AES3=1:in1"), "vc4hdmi1");
}

TEST(JackPlayback, KeepsADeviceThatNamesNoCard) {
  for (const std::string device : {"hw:0", "hw:1,3", "default", "hw:DEV=1,CARD=USB"}) {
    EXPECT_EQ(cardOfAlias("alsa_pcm:" + device + ":in1"), device);
  }
}

TEST(JackPlayback, MakesNoCardUp) {
  EXPECT_EQ(cardOfAlias("dummy_pcm:dummy:in1"), "none");
  for (const char* alias : {"", "alsa_pcm:playback_1", "alsa_pcm::in1", "firewire_pcm:x:in1"}) {
    EXPECT_EQ(cardOfAlias(alias), "unknown") << alias;
  }
}

TEST(JackPlayback, TakesThePortsOwnerOnPipeWire) {
  EXPECT_EQ(cardOfPort("Built-in Audio:playback_FL", {"alsa:pcm:0:front:0:playback:playback_0"}),
            "Built-in Audio");
}

}  // namespace
}  // namespace descant
