#pragma once

#include <cstdint>

namespace descant::cc {

inline constexpr std::uint8_t kWheel = 1;
inline constexpr std::uint8_t kPortamentoTime = 5;
inline constexpr std::uint8_t kData = 6;
inline constexpr std::uint8_t kVolume = 7;
inline constexpr std::uint8_t kPan = 10;
inline constexpr std::uint8_t kExpression = 11;
inline constexpr std::uint8_t kDataFine = 38;
inline constexpr std::uint8_t kSustain = 64;
inline constexpr std::uint8_t kPortamento = 65;
inline constexpr std::uint8_t kSostenuto = 66;
inline constexpr std::uint8_t kSoftPedal = 67;
inline constexpr std::uint8_t kTimbre = 74;
inline constexpr std::uint8_t kNrpnFine = 98;
inline constexpr std::uint8_t kNrpn = 99;
inline constexpr std::uint8_t kRpnFine = 100;
inline constexpr std::uint8_t kRpn = 101;
inline constexpr std::uint8_t kSoundOff = 120;
inline constexpr std::uint8_t kResetControllers = 121;
inline constexpr std::uint8_t kNotesOff = 123;
inline constexpr std::uint8_t kMono = 126;
inline constexpr std::uint8_t kPoly = 127;

}  // namespace descant::cc
