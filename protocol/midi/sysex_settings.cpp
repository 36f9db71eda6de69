#include "protocol/midi/sysex_settings.h"

#include <algorithm>
#include <numeric>

#include "protocol/midi/dx7_dump.h"
#include "protocol/midi/sysex.h"

namespace descant {
namespace {

using SettingKind = MidiSetting::Kind;

constexpr std::uint8_t kUniversal = 0x7E, kUniversalRealTime = 0x7F, kRoland = 0x41;
constexpr std::uint8_t kDeviceControl = 0x04, kTuningStandard = 0x08, kGeneralMidi = 0x09;
constexpr std::size_t kGsAddressAt = 5, kXgAddressAt = 4, kOctaveMasksAt = 5;
constexpr std::size_t kOctaveTuningBytes = 21;

bool isWholeSysex(Bytes sysex) {
  return sysex.size() >= 6 && sysex.front() == kSysexStart && sysex.back() == kSysexEnd &&
         std::all_of(sysex.begin() + 1, sysex.end() - 1, [](auto byte) { return byte < 0x80; });
}

bool isUniversal(Bytes sysex, std::uint8_t kind) {
  return (sysex[1] == kUniversal || sysex[1] == kUniversalRealTime) && sysex[3] == kind;
}

bool isOctaveTuning(Bytes sysex) {
  return isUniversal(sysex, kTuningStandard) && sysex[4] == 8 && sysex.size() == kOctaveTuningBytes;
}

bool isGs(Bytes sysex) {
  return sysex.size() >= 11 && sysex[1] == kRoland && sysex[3] == 0x42 && sysex[4] == 0x12;
}

bool isXg(Bytes sysex) {
  return sysex.size() >= 9 && sysex[1] == kYamaha && sysex[2] >> 4 == 1 && sysex[3] == 0x4C;
}

// GS counts its drum part first.
int channelOfGsPart(int part) { return part == 0 ? kMidiDrumChannel : part <= 9 ? part - 1 : part; }
int gsPartOf(int channel) {
  return channel == kMidiDrumChannel ? 0 : channel < 9 ? channel + 1 : channel;
}

MidiChannels octaveChannelsOf(Bytes sysex) {
  const Bytes masks = sysex.subspan(kOctaveMasksAt);
  return static_cast<unsigned>(masks[0] << 14 | masks[1] << 7 | masks[2]);
}

MidiSetting masterVolume(int value, int largest) {
  const float share = static_cast<float>(value) / static_cast<float>(largest);
  return {.kind = SettingKind::MasterVolume, .value = share * share};
}

MidiSetting semitoneSetting(SettingKind kind, MidiChannels channels, int value) {
  const int semitones = kind == SettingKind::BendRange ? std::max(value - 64, 0) : value - 64;
  return {kind, channels, static_cast<float>(semitones)};
}

void readUniversal(Bytes sysex, SysexSettings& settings) {
  if (isUniversal(sysex, kGeneralMidi) && sysex.size() == 6) {
    if (sysex[4] == 1 || sysex[4] == 3) settings.add({SettingKind::Reset});
    if (sysex[4] == 2) settings.add({SettingKind::EndSong});
  } else if (isUniversal(sysex, kDeviceControl) && sysex.size() == 8) {
    const int value = sysex[6] << 7 | sysex[5];
    if (sysex[4] == 1) settings.add(masterVolume(value, 0x3FFF));
    if (sysex[4] == 3) {
      settings.add(
          {.kind = SettingKind::MasterTuning, .value = static_cast<float>(value - 8192) / 8192});
    }
    if (sysex[4] == 4) settings.add(semitoneSetting(SettingKind::MasterKeyShift, {}, sysex[6]));
  } else if (isOctaveTuning(sysex)) {
    MidiSetting tuning{SettingKind::OctaveTuning, octaveChannelsOf(sysex)};
    tuning.movesNotes = sysex[1] == kUniversalRealTime;
    for (std::size_t n = 0; n < tuning.cents.size(); ++n) {
      tuning.cents[n] = static_cast<std::int8_t>(sysex[kOctaveMasksAt + 3 + n] - 64);
    }
    settings.add(tuning);
  }
}

// The address, the data and the checksum add up to a multiple of 128.
int gsSumOf(Bytes sysex) {
  return std::accumulate(sysex.begin() + kGsAddressAt, sysex.end() - 1, 0) % 128;
}

void readGsValue(int address, int value, SysexSettings& settings) {
  const MidiChannels part = 1U << channelOfGsPart(address >> 8 & 15);
  const int inPart = address & 0xFFF0FF;
  // The second is the SC-88's, which songs send in place of a reset.
  if ((address == 0x40007F && value == 0) || address == 0x00007F) {
    settings.add({SettingKind::GsReset});
  }
  if (address == 0x400004) settings.add(masterVolume(value, 127));
  if (address == 0x400005) settings.add(semitoneSetting(SettingKind::MasterKeyShift, {}, value));
  if (inPart == 0x401015) settings.add({SettingKind::Drums, part, value != 0 ? 1.F : 0.F});
  if (inPart == 0x401016) settings.add(semitoneSetting(SettingKind::KeyShift, part, value));
  if (inPart == 0x402010) settings.add(semitoneSetting(SettingKind::BendRange, part, value));
}

void readXgValue(int address, int value, SysexSettings& settings) {
  if ((address == 0x7E || address == 0x7F) && value == 0) settings.add({SettingKind::Reset});
  if (address == 0x04) settings.add(masterVolume(value, 127));
  if (address == 0x06) settings.add(semitoneSetting(SettingKind::MasterKeyShift, {}, value));
  const MidiChannels part = 1U << (address >> 8 & 15);
  const int inPart = address & 0xFFF0FF;
  if (inPart == 0x080007) settings.add({SettingKind::Drums, part, value != 0 ? 1.F : 0.F});
  if (inPart == 0x080008) settings.add(semitoneSetting(SettingKind::KeyShift, part, value));
}

int addressAt(Bytes sysex, std::size_t at) {
  return sysex[at] << 16 | sysex[at + 1] << 8 | sysex[at + 2];
}

void readGs(Bytes sysex, SysexSettings& settings) {
  const int first = addressAt(sysex, kGsAddressAt);
  const Bytes data = sysex.subspan(kGsAddressAt + 3, sysex.size() - kGsAddressAt - 5);
  for (int n = 0; n < std::ssize(data) && (first & 0xFF) + n < 128; ++n) {
    readGsValue(first + n, data[n], settings);
  }
  if (settings.size > 0 && gsSumOf(sysex) != 0) settings = {.fault = "its GS checksum is wrong"};
}

// Where the entries of a message that tunes keys lie.
struct KeyEntries {
  int program;
  Bytes bytes;
  bool namesKeys;  // else there is an entry for each key
};

std::optional<KeyEntries> keyEntriesOf(Bytes sysex) {
  if (!isWholeSysex(sysex) || !isUniversal(sysex, kTuningStandard)) return std::nullopt;
  constexpr std::size_t kNameBytes = 16, kAllPitchesBytes = std::size_t{128} * 3;
  const bool hasBank = sysex[4] == 4 || sysex[4] == 7;
  const std::size_t at = hasBank ? 7 : 6;
  if (sysex.size() <= at + 1) return std::nullopt;
  const int program = (hasBank ? sysex[5] << 7 : 0) | sysex[at - 1];
  const Bytes rest = sysex.subspan(at, sysex.size() - at - 1);
  // Makers disagree on a dump's checksum, so it is not checked.
  if ((sysex[4] == 1 || sysex[4] == 4) && rest.size() == kNameBytes + kAllPitchesBytes + 1) {
    return KeyEntries{program, rest.subspan(kNameBytes, kAllPitchesBytes), false};
  }
  if ((sysex[4] == 2 || sysex[4] == 7) && rest.size() == 1 + std::size_t{4} * rest[0]) {
    return KeyEntries{program, rest.subspan(1), true};
  }
  return std::nullopt;
}

}  // namespace

SysexSettings readSysexSettings(Bytes sysex) {
  SysexSettings settings;
  if (!isWholeSysex(sysex)) return settings;
  if (isGs(sysex)) {
    readGs(sysex, settings);
  } else if (isXg(sysex)) {
    readXgValue(addressAt(sysex, kXgAddressAt), sysex[kXgAddressAt + 3], settings);
  } else {
    readUniversal(sysex, settings);
  }
  return settings;
}

std::optional<KeyTunings> readKeyTunings(Bytes sysex) {
  const auto entries = keyEntriesOf(sysex);
  if (!entries) return std::nullopt;
  KeyTunings tunings{entries->program, sysex[1] == kUniversalRealTime};
  const std::size_t size = entries->namesKeys ? 4 : 3;
  for (std::size_t n = 0; n * size < entries->bytes.size(); ++n) {
    const Bytes entry = entries->bytes.subspan(n * size, size), pitch = entry.last(3);
    if ((pitch[0] & pitch[1] & pitch[2]) == 0x7F) continue;
    tunings.pitches.emplace_back(entries->namesKeys ? entry[0] : n,
                                 pitch[0] + (pitch[1] << 7 | pitch[2]) / 16384.0);
  }
  return tunings;
}

MidiChannels channelsChangedBy(Bytes sysex) {
  if (!isWholeSysex(sysex)) return {};
  if (const auto dx7 = dx7MessageOf(sysex)) return dx7->isDump ? 1U << dx7->channel : 0;
  if (keyEntriesOf(sysex)) return kAllMidiChannels;
  MidiChannels channels;
  for (const MidiSetting& setting : readSysexSettings(sysex)) {
    // A fade is many of these, and no note has to wait for one.
    if (setting.kind == SettingKind::MasterVolume) continue;
    channels |= setting.isForMaster() ? kAllMidiChannels : setting.channels;
  }
  return channels;
}

bool moveToChannels(std::vector<std::uint8_t>& sysex, const ChannelMap& map) {
  const SysexSettings settings = readSysexSettings(sysex);
  if (settings.size == 0 || settings.items[0].kind < SettingKind::KeyShift) return true;
  unsigned moved = 0;
  int channel = -1;
  for (int from = 0; from < kMidiChannels; ++from) {
    if (!settings.items[0].channels[from] || map[from] < 0) continue;
    channel = map[from];
    moved |= 1U << channel;
  }
  if (moved == 0) return false;
  if (isGs(sysex)) {
    sysex[kGsAddressAt + 1] = (sysex[kGsAddressAt + 1] & 0xF0) | gsPartOf(channel);
    std::uint8_t& checksum = sysex[sysex.size() - 2];
    checksum = (checksum - gsSumOf(sysex)) & 127;
  } else if (isXg(sysex)) {
    sysex[kXgAddressAt + 1] = channel;
  } else {
    for (std::size_t n = 0; n < 3; ++n) sysex[kOctaveMasksAt + n] = moved >> (14 - 7 * n) & 127;
  }
  return true;
}

}  // namespace descant
