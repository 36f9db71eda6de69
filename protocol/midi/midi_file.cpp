#include "protocol/midi/midi_file.h"

#include <algorithm>

#include "protocol/byte_reader.h"
#include "protocol/midi/midi_file_event.h"
#include "protocol/midi/sysex.h"
#include "protocol/midi/tick_order.h"
#include "protocol/score/score.h"

namespace descant {
namespace {

using midi_file::kMetaEvent;

constexpr std::uint8_t kMetaPort = 0x21;
constexpr std::uint8_t kMetaTempo = 0x51;
constexpr std::uint8_t kMetaEndOfTrack = 0x2F;
constexpr std::size_t kChunkHeaderBytes = 8;

std::uint32_t microsecondsPerBeat(Bytes data) { return ByteReader(data).number<std::uint32_t>(3); }

// A reset is only for the channels of its own port.
std::optional<OscMessage> sysexMessage(OscBlob bytes, const ChannelMap* map) {
  if (map == nullptr) return OscMessage{"/midi", {std::move(bytes)}};
  for (const MidiSetting& setting : readSysexSettings(bytes)) {
    if (!setting.startsSong()) continue;
    std::int32_t channels = 0;
    for (const int channel : *map) channels |= channel < 0 ? 0 : 1 << channel;
    return OscMessage{"/song/reset",
                      {channels, setting.kind == MidiSetting::Kind::GsReset ? 1 : 0}};
  }
  if (!moveToChannels(bytes, *map)) return std::nullopt;
  return OscMessage{"/midi", {std::move(bytes)}};
}

// Nothing for a channel that has no notes and no place.
std::optional<OscMessage> playedMessage(std::string_view content, const ScoreEvent& event,
                                        const SongChannels& channels) {
  const Bytes data = asBytes(content.substr(event.offset));
  MidiMessage message = midi_file::messageOf(content, event);
  if (message.status == kMetaEvent) return OscMessage{"/tempo", {60e6 / microsecondsPerBeat(data)}};
  const auto port = channels.ports.find(midi_file::portOf(event));
  const ChannelMap* map = port == channels.ports.end() ? nullptr : &port->second;
  if (const std::size_t size = midi_file::sysexBytesOf(event); size > 0) {
    OscBlob piece(data.begin(), data.begin() + static_cast<std::ptrdiff_t>(size));
    if (message.status == kSysexStart) piece.insert(piece.begin(), kSysexStart);
    return sysexMessage(std::move(piece), map);
  }
  if (map != nullptr) {
    const int channel = (*map)[message.channel()];
    if (channel < 0) return std::nullopt;
    message.status = static_cast<int>(message.kind()) | channel;
  }
  return OscMessage{"/midi", {OscMidi{0, message.status, message.data1, message.data2}}};
}

// Until convertTicks(), the `seconds` of events and the length count ticks.
class MidiFileReader {
 public:
  MidiFileReader(std::string_view content, std::string_view fileName)
      : content_(content), fileName_(fileName), at_(content.find("MThd")) {}

  MidiFileIndex read() {
    readHeader();
    bool hasTrack = false;
    while (findTrack()) {
      readTrack();
      hasTrack = true;
    }
    if (!hasTrack) throw failure("the MIDI file has no track");
    std::ranges::stable_sort(index_.events, {}, &ScoreEvent::seconds);
    orderWithinTicks(index_.events, content_, trackStarts_);
    index_.channels = SongChannels::of(index_.events, content_);
    if (!index_.channels.ports.empty()) {
      std::erase_if(index_.events, [&](const ScoreEvent& event) {
        return !playedMessage(content_, event, index_.channels);
      });
    }
    convertTicks();
    return std::move(index_);
  }

 private:
  BadInput failure(std::string_view cause) const {
    return BadInput("{}:byte {}: {}", fileName_, at_, cause);
  }

  Bytes bytesFrom(std::size_t offset) const { return asBytes(content_.substr(offset)); }

  // Where the chunk at at_ says that it ends, within the file.
  std::size_t chunkEnd() const {
    const auto size = ByteReader(bytesFrom(at_ + 4)).number<std::uint32_t>();
    return std::min<std::uint64_t>(std::uint64_t{size} + at_ + kChunkHeaderBytes, content_.size());
  }

  void readHeader() {
    constexpr std::size_t kHeaderBytes = kChunkHeaderBytes + 6;
    if (content_.size() - at_ < kHeaderBytes) throw failure("the MIDI header is cut short");
    ByteReader header(bytesFrom(at_ + kChunkHeaderBytes));
    const auto type = header.number<std::uint16_t>();
    if (type > 2) throw failure(fmt::format("MIDI file type {} is not 0, 1 or 2", type));
    isSequential_ = type == 2;
    header.take(2);  // the number of tracks, which is often wrong
    const auto division = header.number<std::uint16_t>();
    if (division < 0x8000) {
      ticksPerBeat_ = division;
    } else {
      const int frames = 256 - (division >> 8);
      ticksPerSecond_ = (frames == 29 ? 30000.0 / 1001 : frames) * (division & 0xFF);
    }
    if (ticksPerBeat_ == 0 && ticksPerSecond_ == 0) throw failure("the time division is 0");
    at_ += kHeaderBytes;
  }

  // Steps over foreign chunks. Where sizes do not add up, looks for the next track by its name.
  bool findTrack() {
    const auto isLetter = [](char byte) { return byte >= ' ' && byte <= '~'; };
    while (content_.size() - at_ >= kChunkHeaderBytes) {
      const std::string_view name = content_.substr(at_, 4);
      if (name == "MTrk") return true;
      const bool isChunk = std::ranges::all_of(name, isLetter) && chunkEnd() < content_.size();
      at_ = isChunk ? chunkEnd() : std::min(content_.find("MTrk", at_), content_.size());
    }
    return false;
  }

  // Past the track's end this gives zeros, and leaves at_ beyond end_ to show it.
  std::uint8_t takeByte() { return at_++ < end_ ? content_[at_ - 1] : 0; }

  std::uint32_t takeQuantity() {
    std::uint32_t value = 0;
    for (int count = 0; count < 4; ++count) {
      const std::uint8_t byte = takeByte();
      value = value << 7 | (byte & 0x7F);
      if (byte < 0x80) return value;
    }
    throw failure("a time or length has more than 4 bytes");
  }

  void readTrack() {
    end_ = chunkEnd();
    at_ += kChunkHeaderBytes;
    trackStarts_.push_back(static_cast<std::uint32_t>(at_));
    std::uint8_t port = 0;
    double tick = isSequential_ ? index_.length : 0;
    std::uint8_t runningStatus = 0;  // outlives meta events and SysEx, as in common players
    bool hasEnded = false;
    bool isInSysex = false;  // whose next piece is an F7 event
    double sysexTick = 0;    // all its pieces go at its start, so that no other track comes between
    while (!hasEnded) {
      tick += takeQuantity();
      if (at_ >= end_) break;
      const std::uint8_t status = bytesFrom(at_)[0] >= 0x80 ? takeByte() : runningStatus;
      if (status == 0) throw failure("a data byte has no status before it");
      if (status < 0xF0) runningStatus = status;

      const std::uint8_t meta = status == kMetaEvent ? takeByte() : 0;
      const bool isSysex = status == kSysexStart || status == kSysexEnd;
      const bool hasSize = status == kMetaEvent || isSysex;
      const std::size_t size = hasSize ? takeQuantity() : midiDataBytes(status);
      const std::size_t data = at_;
      at_ += size;
      if (at_ > end_) break;
      const bool isTempo =
          meta == kMetaTempo && size >= 3 && microsecondsPerBeat(bytesFrom(data)) > 0;
      if (meta == kMetaPort && size == 1) port = bytesFrom(data)[0];
      if (status < 0xF0 || isTempo) {
        index_.events.push_back(
            {tick, static_cast<std::uint32_t>(data), midi_file::detailOf(status, 0, port)});
      }
      const bool startsSysex =
          status == kSysexStart || (isSysex && size > 0 && bytesFrom(data)[0] == kSysexStart);
      if (startsSysex) sysexTick = tick;
      if (isSysex && (startsSysex || isInSysex) && size > 0) {
        index_.events.push_back(
            {sysexTick, static_cast<std::uint32_t>(data),
             midi_file::detailOf(status, std::min(size, kMaxSysexBytes), port)});
        isInSysex = bytesFrom(data)[size - 1] != kSysexEnd;
      }
      index_.length = std::max(index_.length, tick);
      hasEnded = meta == kMetaEndOfTrack;
    }
    // A size that is too large must not swallow the next track.
    if (!hasEnded || !content_.substr(at_).starts_with("MTrk")) at_ = end_;
  }

  void convertTicks() {
    double secondsPerTick = ticksPerBeat_ > 0 ? 0.5 / ticksPerBeat_ : 1 / ticksPerSecond_;
    double tempoTick = 0;
    double tempoSeconds = 0;
    const auto toSeconds = [&](double tick) {
      return tempoSeconds + (tick - tempoTick) * secondsPerTick;
    };
    for (ScoreEvent& event : index_.events) {
      const double tick = event.seconds;
      event.seconds = toSeconds(tick);
      if (midi_file::statusOf(event) == kMetaEvent && ticksPerBeat_ > 0) {
        tempoTick = tick;
        tempoSeconds = event.seconds;
        secondsPerTick = microsecondsPerBeat(bytesFrom(event.offset)) / (1e6 * ticksPerBeat_);
      }
    }
    index_.length = toSeconds(index_.length);
    if (index_.length > kMaxScoreSeconds) throw failure("the MIDI file lasts more than 30 years");
  }

  std::string_view content_;
  std::string_view fileName_;
  std::size_t at_;
  std::size_t end_ = 0;  // of the current track
  bool isSequential_ = false;
  int ticksPerBeat_ = 0;
  double ticksPerSecond_ = 0;  // in place of ticksPerBeat_, with SMPTE time
  std::vector<std::uint32_t> trackStarts_;
  MidiFileIndex index_;
};

}  // namespace

bool looksLikeMidiFile(std::string_view content) {
  const auto hasAt = [&](std::size_t offset, std::string_view mark) {
    return content.size() >= offset && content.substr(offset).starts_with(mark);
  };
  return hasAt(0, "MThd") || (hasAt(0, "RIFF") && hasAt(8, "RMID") && hasAt(20, "MThd"));
}

MidiFileIndex indexMidiFile(std::string_view content, std::string_view fileName) {
  return MidiFileReader(content, fileName).read();
}

OscMessage midiFileMessage(std::string_view content, const ScoreEvent& event,
                           const SongChannels& channels) {
  return playedMessage(content, event, channels).value_or(OscMessage{});
}

}  // namespace descant
