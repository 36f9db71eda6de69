#include "io/net/access.h"

#include <gtest/gtest.h>

#include "protocol/bad_input.h"

namespace descant {
namespace {

bool isAdmitted(const std::vector<std::string>& allow, const char* sender) {
  const std::optional<Endpoint> endpoint = Endpoint::parse(sender);
  EXPECT_TRUE(endpoint) << sender;
  return endpoint && AccessRules({.allow = allow}).admits(*endpoint);
}

std::string boundFor(const std::vector<std::string>& listen) {
  std::string all;
  for (const ListenAddress& address : listenAddresses({.listen = listen, .port = 1})) {
    all += address.endpoint.text();
    all += address.isOptional ? "? " : " ";
  }
  return all;
}

TEST(Access, AdmitsPrivateAndLinkLocalNetworksByDefault) {
  for (const char* sender :
       {"127.0.0.1", "::1", "10.255.0.1", "172.16.0.0", "172.31.255.255", "192.168.7.7",
        "169.254.1.1", "fd12::1", "febf::1", "::ffff:10.0.0.1"}) {
    EXPECT_TRUE(isAdmitted(NetworkConfig().allow, sender)) << sender;
  }
  for (const char* sender : {"11.0.0.0", "172.15.255.255", "172.32.0.0", "192.169.0.1", "fec0::1",
                             "2001:db8::1", "::ffff:203.0.113.1", "::10.0.0.1"}) {
    EXPECT_FALSE(isAdmitted(NetworkConfig().allow, sender)) << sender;
  }
}

TEST(Access, AListReplacesTheDefaultButNeverLocalhost) {
  EXPECT_TRUE(isAdmitted({" 203.0.113.9/24 "}, "203.0.113.200"));
  EXPECT_FALSE(isAdmitted({"203.0.113.0/24"}, "192.168.1.1"));
  EXPECT_FALSE(isAdmitted({"10.0.0.5"}, "10.0.0.4"));
  EXPECT_TRUE(isAdmitted({"10.0.0.5"}, "127.0.0.1"));
  EXPECT_TRUE(isAdmitted({"10.0.0.5"}, "::1"));
}

TEST(Access, AnEmptyListAdmitsLocalhostAlone) {
  EXPECT_FALSE(isAdmitted({}, "192.168.1.1"));
  EXPECT_TRUE(isAdmitted({}, "127.0.0.1"));
}

TEST(Access, ANetworkStaysWithinItsFamily) {
  EXPECT_TRUE(isAdmitted({"0.0.0.0/0"}, "203.0.113.1"));
  EXPECT_FALSE(isAdmitted({"0.0.0.0/0"}, "2001:db8::1"));
  EXPECT_TRUE(isAdmitted({"::/0"}, "2001:db8::1"));
  EXPECT_FALSE(isAdmitted({"::/0"}, "203.0.113.1"));
}

TEST(Access, ListensOnceOnEachAddress) {
  EXPECT_EQ(boundFor({}), "127.0.0.1:1 [::1]:1? ");
  EXPECT_EQ(boundFor({"LocalHost", "127.0.0.1"}), "127.0.0.1:1 [::1]:1? ");
  EXPECT_EQ(boundFor({"10.0.0.5", "0.0.0.0"}), "0.0.0.0:1 [::1]:1? ");
  EXPECT_EQ(boundFor({"localhost", "[::]"}), "[::]:1 0.0.0.0:1? ");
  EXPECT_EQ(boundFor({"10.0.0.5"}), "10.0.0.5:1 ");
}

TEST(Access, KnowsTheNamesThatAvahiTakesWhenTheMachinesIsInUse) {
  for (const char* name : {"pi.local", "pi-2.local", "pi-31.local"}) {
    EXPECT_TRUE(isLocalNameOf(name, "pi")) << name;
  }
  for (const char* name :
       {"pi-1.local", "pi-02.local", "pi-.local", "pi-2x.local", "pi2.local", "pi-2",
        "pi-2.example", "pi-2.local.example", "a.pi-2.local", ".local"}) {
    EXPECT_FALSE(isLocalNameOf(name, "pi")) << name;
  }
  EXPECT_TRUE(isLocalNameOf("pi-5.local", "pi-4"));
  EXPECT_FALSE(isLocalNameOf("pi-3.local", "pi-4"));
  EXPECT_TRUE(isLocalNameOf("pi-04-2.local", "pi-04"));
  EXPECT_TRUE(isLocalNameOf("stage-left-2.local", "stage-left"));
}

TEST(Access, KnowsOnlyTheLatestNameThatAvahiReports) {
  AccessRules rules{NetworkConfig{}};
  EXPECT_FALSE(rules.knowsHost(""));
  rules.setAvahiHost("Left-Wing.local");
  EXPECT_TRUE(rules.knowsHost("left-wing.local:7770"));
  rules.setAvahiHost("right-wing.local");
  EXPECT_FALSE(rules.knowsHost("left-wing.local:7770"));
}

TEST(Access, RefusesBadEntries) {
  for (const char* entry :
       {"", "10.0.0", "10.0.0.0/33", "10.0.0.0/", "::/129", "10.0.0.0/-1", "pi"}) {
    EXPECT_THROW(checkAllowEntry(entry), BadInput) << entry;
  }
  for (const char* address : {"", "pi.local", "10.0.0.5:7770"}) {
    EXPECT_THROW(checkListenAddress(address), BadInput) << address;
  }
  for (const char* name : {"", "http://pi", "pi:80", "my pi"}) {
    EXPECT_THROW(checkHostName(name), BadInput) << name;
  }
  for (const char* target : {"pi", "pi:0", "pi:65536", ":9000", "::1:9000", "[pi]:9000"}) {
    EXPECT_THROW(checkFeedbackTarget(target), BadInput) << target;
  }
  EXPECT_NO_THROW(checkFeedbackTarget("[::1]:9000"));
  EXPECT_NO_THROW(checkFeedbackTarget("Tablet.local:9000"));
}

}  // namespace
}  // namespace descant
