// Which channels belong to MPE's lower and upper zone. Channels count from 0.
#pragma once

#include <algorithm>
#include <array>

#include "protocol/midi/midi_message.h"

namespace descant {

class MpeZones {
 public:
  static constexpr int kLowerMaster = 0, kUpperMaster = kMidiChannels - 1;
  static constexpr std::array kMasters{kLowerMaster, kUpperMaster};

  // In semitones, for a zone that has just been set up.
  static constexpr float kMasterBendRange = 2, kMemberBendRange = 48;

  static constexpr bool canBeMaster(int channel) {
    return channel == kLowerMaster || channel == kUpperMaster;
  }

  // The newer zone wins the channels that both want.
  constexpr void configure(int master, int members) {
    int& zone = master == kLowerMaster ? lower_ : upper_;
    int& other = master == kLowerMaster ? upper_ : lower_;
    zone = std::min(members, kMidiChannels - 1);
    if (zone > 0) other = std::clamp(kMidiChannels - 2 - zone, 0, other);
  }

  constexpr int membersOf(int master) const { return master == kLowerMaster ? lower_ : upper_; }
  constexpr bool contains(int master, int channel) const {
    return membersOf(master) > 0 && masterOf(channel) == master;
  }
  constexpr bool isMember(int channel) const { return masterOf(channel) != channel; }

  // The channel itself, unless it is a member.
  constexpr int masterOf(int channel) const {
    if (channel > kLowerMaster && channel <= lower_) return kLowerMaster;
    return channel < kUpperMaster && channel >= kUpperMaster - upper_ ? kUpperMaster : channel;
  }

 private:
  int lower_ = 0, upper_ = 0;  // members
};

}  // namespace descant
