// The numbers of the MIDI controllers that have a meaning in Descant.
#pragma once

#include <array>
#include <cstdint>

namespace descant::cc {

inline constexpr std::uint8_t kBank = 0;
inline constexpr std::uint8_t kWheel = 1;
inline constexpr std::uint8_t kPortamentoTime = 5;
inline constexpr std::uint8_t kData = 6;
inline constexpr std::uint8_t kVolume = 7;
inline constexpr std::uint8_t kPan = 10;
inline constexpr std::uint8_t kExpression = 11;
inline constexpr std::uint8_t kBankFine = 32;
inline constexpr std::uint8_t kDataFine = 38;
inline constexpr std::uint8_t kSustain = 64;
inline constexpr std::uint8_t kPortamento = 65;
inline constexpr std::uint8_t kSostenuto = 66;
inline constexpr std::uint8_t kSoftPedal = 67;
inline constexpr std::uint8_t kLegato = 68;
inline constexpr std::uint8_t kTimbre = 74;
inline constexpr std::uint8_t kPortamentoControl = 84;
inline constexpr std::uint8_t kFineVelocity = 88;  // which some pianos send before each note
inline constexpr std::uint8_t kReverbSend = 91;
inline constexpr std::uint8_t kChorusSend = 93;
inline constexpr std::uint8_t kDataUp = 96;
inline constexpr std::uint8_t kDataDown = 97;
inline constexpr std::uint8_t kNrpnFine = 98;
inline constexpr std::uint8_t kNrpn = 99;
inline constexpr std::uint8_t kRpnFine = 100;
inline constexpr std::uint8_t kRpn = 101;
inline constexpr std::uint8_t kSoundOff = 120;  // the first of the channel mode messages
inline constexpr std::uint8_t kResetControllers = 121;
inline constexpr std::uint8_t kNotesOff = 123;
inline constexpr std::uint8_t kMono = 126;
inline constexpr std::uint8_t kPoly = 127;

// What kResetControllers sets to 0, as the MIDI Association's RP-015 has it. Expression goes to
// 127.
inline constexpr std::array kZeroedByReset{kWheel,     kSustain,   kPortamento,
                                           kSostenuto, kSoftPedal, kLegato};

// Controllers 0 to 31 have a partner this much higher, for 7 more bits.
inline constexpr std::uint8_t kFineOffset = 32;

// An MPE zone takes these from its master channel alone.
constexpr bool belongsToMaster(std::uint8_t number) {
  return number == kVolume || number == kPan || number == kExpression || number == kSoundOff ||
         (number >= kSustain && number <= kLegato);
}

constexpr bool stepsRpn(std::uint8_t number) { return number == kDataUp || number == kDataDown; }

// Not a switch, nor one that chooses or sets something else.
constexpr bool isContinuous(std::uint8_t number) {
  if (number < kSustain) return number % kFineOffset != kBank && number % kFineOffset != kData;
  return number > kLegato + 1 && number < kDataUp && number != kPortamentoControl;
}

constexpr bool isPedal(std::uint8_t number) { return number == kSustain || number == kSostenuto; }

// Those that choose an RPN or an NRPN, or give it a value.
constexpr bool isForRpn(std::uint8_t number) {
  return number == kData || number == kDataFine || (number >= kDataUp && number <= kRpn);
}

}  // namespace descant::cc
