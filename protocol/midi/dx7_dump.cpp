#include "protocol/midi/dx7_dump.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "protocol/midi/sysex.h"

namespace descant {
namespace {

constexpr std::uint8_t kOneVoiceFormat = 0, kBankFormat = 9;
constexpr std::size_t kDumpHeaderBytes = 6;
constexpr std::size_t kPackedBytes = 128, kVoicesInBank = 32;

struct PackedField {
  std::uint8_t byte, shift, bits;
};

// In the order of the unpacked bytes, after those that are only copied.
constexpr PackedField kOperatorFields[] = {{11, 0, 2}, {11, 2, 2}, {12, 0, 3}, {13, 0, 2},
                                           {13, 2, 3}, {14, 0, 7}, {15, 0, 1}, {15, 1, 5},
                                           {16, 0, 7}, {12, 3, 4}};
constexpr PackedField kVoiceFields[] = {{8, 0, 5},  {9, 0, 3},  {9, 3, 1},  {10, 0, 7},
                                        {11, 0, 7}, {12, 0, 7}, {13, 0, 7}, {14, 0, 1},
                                        {14, 1, 3}, {14, 4, 3}, {15, 0, 7}};

Dx7Voice unpack(Bytes packed) {
  Dx7Voice voice;
  auto* out = voice.data();
  const auto take = [&](std::size_t first, std::size_t copied,
                        std::span<const PackedField> fields) {
    for (const std::uint8_t byte : packed.subspan(first, copied)) *out++ = byte & 0x7F;
    for (const auto& [byte, shift, bits] : fields) {
      *out++ = packed[first + byte] >> shift & ((1 << bits) - 1);
    }
  };
  for (std::size_t op = 0; op < 6; ++op) take(17 * op, 11, kOperatorFields);
  take(102, 8, kVoiceFields);
  take(118, kDx7NameBytes, {});
  return voice;
}

void addPacked(Bytes data, std::vector<Dx7Voice>& voices) {
  for (; !data.empty(); data = data.subspan(kPackedBytes)) voices.push_back(unpack(data));
}

std::uint8_t checksumOf(Bytes data) {
  return (0U - std::accumulate(data.begin(), data.end(), 0U)) & 0x7F;
}

bool startsWithDump(Bytes bytes) {
  return bytes.size() >= 4 && bytes[0] == kSysexStart && bytes[1] == kYamaha && bytes[2] < 0x10 &&
         (bytes[3] == kBankFormat || bytes[3] == kOneVoiceFormat);
}

// A stray byte with its top bit set is only damage, but another dump's start is the end.
std::size_t bytesBeforeNextDump(Bytes bytes, std::size_t most) {
  for (std::size_t at = 1; at < std::min(bytes.size(), most); ++at) {
    if (startsWithDump(bytes.subspan(at))) return at;
  }
  return std::min(bytes.size(), most);
}

}  // namespace

char dx7Character(std::uint8_t byte) {
  byte &= 0x7F;
  if (byte == 92) return 'Y';
  if (byte >= 126) return byte == 126 ? '>' : '<';
  return static_cast<char>(std::max<std::uint8_t>(byte, ' '));
}

std::string nameOf(const Dx7Voice& voice) {
  std::string name;
  for (const std::uint8_t byte : std::span(voice).subspan(kDx7NameStart))
    name += dx7Character(byte);
  name.erase(name.find_last_not_of(' ') + 1);
  return name.erase(0, name.find_first_not_of(' '));
}

Dx7Dumps readDx7Dumps(Bytes bytes) {
  Dx7Dumps found;
  bool isCut = false, hasWrongChecksum = false;
  for (Bytes rest = bytes; !rest.empty();) {
    if (!startsWithDump(rest)) {
      rest = rest.subspan(1);
      continue;
    }
    const bool isBank = rest[3] == kBankFormat;
    const std::size_t size = isBank ? kVoicesInBank * kPackedBytes : sizeof(Dx7Voice);
    const std::size_t there = bytesBeforeNextDump(rest, kDumpHeaderBytes + size);
    const Bytes data = rest.first(there).subspan(std::min(there, kDumpHeaderBytes));
    rest = rest.subspan(there);
    const bool addsUp = !rest.empty() && rest[0] == checksumOf(data);
    const bool holdsOtherSysex = asText(data).find("\xF7\xF0") != std::string_view::npos;
    if (data.size() < size || (!addsUp && holdsOtherSysex)) {
      isCut = true;
      continue;
    }
    hasWrongChecksum |= !addsUp;
    if (isBank) {
      addPacked(data, found.voices);
    } else {
      std::ranges::transform(data, found.voices.emplace_back().begin(),
                             [](std::uint8_t byte) { return byte & 0x7F; });
    }
  }
  if (isCut) found.warnings.emplace_back("a dump is cut short, and is left out");
  if (hasWrongChecksum) found.warnings.emplace_back("a dump has a wrong checksum");
  if (found.voices.empty() && !isCut && bytes.size() % kPackedBytes == 0 && !bytes.empty() &&
      bytes[0] != kSysexStart) {
    addPacked(bytes, found.voices);
  }
  return found;
}

std::string whyNoDx7Bank(Bytes bytes) {
  const std::string_view text = asText(bytes);
  if (bytes.empty()) return "it is empty";
  if (!readDx7Dumps(bytes).warnings.empty()) return "its dump is cut short";
  for (const auto& [mark, kind] :
       {std::pair("PK", "a zip archive"),
        {"\x1F\x8B", "a gzip archive"},
        {"MThd", "a MIDI file whose dump is in pieces, or that has none"},
        {"RIFF", "a RIFF file, such as a WAV"}}) {
    if (text.starts_with(mark)) return fmt::format("it seems to be {}", kind);
  }
  if (bytes.size() >= 4 && bytes[0] == kSysexStart) {
    if (bytes[1] != kYamaha) return fmt::format("it is SysEx of another maker, {:02X}", bytes[1]);
    const bool hasFourOperators = bytes[3] == 3 || bytes[3] == 4;
    return hasFourOperators ? "it is for a Yamaha with four operators, such as a DX100 or TX81Z"
                            : fmt::format("it is other Yamaha SysEx, of format {}", bytes[3]);
  }
  const auto isText = [](std::uint8_t byte) { return byte >= '\t' && byte != 0x7F; };
  if (std::ranges::all_of(bytes, isText)) return "it seems to be text, such as a web page";
  return fmt::format("it has no dump, and its {} bytes are no multiple of 128", bytes.size());
}

std::string dx7VoiceDump(const Dx7Voice& voice) {
  std::string dump("\xF0\x43\0\0\x01\x1B", kDumpHeaderBytes);
  dump += asText(voice);
  dump += static_cast<char>(checksumOf(voice));
  return dump + "\xF7";
}

std::optional<Dx7Message> dx7MessageOf(Bytes sysex) {
  if (startsWithDump(sysex)) return Dx7Message{sysex[2], true};
  if (sysex.size() != 7 || sysex[1] != kYamaha || (sysex[2] & 0xF0) != 0x10) return std::nullopt;
  const std::size_t parameter = 128U * sysex[3] + sysex[4];
  if (parameter > kDx7OperatorSwitches) return std::nullopt;
  return Dx7Message{sysex[2] & 0x0F, false, parameter, sysex[5]};
}

}  // namespace descant
