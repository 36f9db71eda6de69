#include "protocol/score/score.h"

#include <algorithm>

#include "protocol/byte_reader.h"
#include "protocol/midi/midi_file.h"
#include "protocol/osc/osc_codec.h"
#include "protocol/osc/timetag.h"
#include "protocol/score/oscdump_line.h"
#include "protocol/score/score_line.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

// A parsed message can take forty times the room of its bytes. This is well over any packet's text.
void checkScoreMessageSize(std::size_t bytes) {
  constexpr std::size_t kMaxMessageBytes = std::size_t{1} << 20;
  if (bytes > kMaxMessageBytes) throw BadInput("the message is over the limit of 1 MiB");
}

bool looksLikeSuperCollider(std::string_view content) {
  return content.starts_with('\0') && content.size() > 4 &&
         content.substr(4).starts_with(kBundleMark);
}

// A Score object starts by making scsynth's default group, and by custom ends with a command that
// does nothing, which may be given as a number.
bool isScsynthFiller(Bytes message) {
  const std::string_view address = asText(message).substr(0, asText(message).find('\0'));
  return (address.empty() && !message.empty()) || address == "/g_new" || address == "/c_set" ||
         address == "/nrt_end";
}

double parseScoreTime(std::string_view word) {
  if (word.starts_with('/')) throw BadInput("the line must start with a time in seconds");
  const std::optional<double> seconds = parseNumber(word);
  if (!seconds) throw BadInput("expected a time in seconds: {}", whyNotANumber(word));
  if (*seconds < 0 || *seconds > kMaxScoreSeconds) {
    throw BadInput("the time {} is not from 0 to {} seconds", *seconds, kMaxScoreSeconds);
  }
  return *seconds;
}

OscMessage parseScoreMessage(ScoreKind kind, std::string_view text) {
  return kind == ScoreKind::OscDump ? parseDumpedMessage(text) : parseMessage(text);
}

}  // namespace

Score::Score(std::string content, std::string fileName)
    : content_(std::move(content)), fileName_(std::move(fileName)) {
  if (content_.size() > kMaxScoreBytes) {
    throw BadInput("{}: larger than the limit of {} MiB", fileName_, kMaxScoreBytes >> 20);
  }
  if (looksLikeMidiFile(content_)) {
    kind_ = ScoreKind::MidiFile;
    MidiFileIndex index = indexMidiFile(content_, fileName_);
    events_ = std::move(index.events);
    length_ = index.length;
    songChannels_ = std::move(index.channels);
    return;
  }
  if (looksLikeSuperCollider(content_)) {
    indexSuperCollider();
  } else {
    try {
      indexText();
    } catch (const BadInput&) {
      const std::string name = lowercase(fileName_);
      if (!events_.empty() || !(name.ends_with(".mid") || name.ends_with(".midi"))) throw;
      throw BadInput("{}:1: not a MIDI file: it does not start with MThd", fileName_);
    }
  }
  if (!std::ranges::is_sorted(events_, {}, &ScoreEvent::seconds)) {
    std::ranges::stable_sort(events_, {}, &ScoreEvent::seconds);
  }
  if (events_.empty()) return;
  if (kind_ == ScoreKind::OscDump) {
    const double start = events_.front().seconds;
    for (ScoreEvent& event : events_) event.seconds -= start;
  }
  length_ = std::max(length_, events_.back().seconds);
}

void Score::indexText() {
  content_ = decodeText(content_, fileName_);
  Timetag origin = 0;
  std::string_view rest = content_;
  for (std::uint32_t number = 1; !rest.empty(); ++number) {
    std::string_view line = takeLine(rest);
    const std::string_view time = takeWord(line);
    if (time.empty() || time.starts_with('#')) continue;
    const std::optional<Timetag> timetag = parseDumpedTimetag(time);
    if (timetag && events_.empty()) {
      kind_ = ScoreKind::OscDump;
      origin = *timetag;
    }
    try {
      double seconds = 0;
      if (kind_ == ScoreKind::Text) {
        seconds = parseScoreTime(time);
      } else if (timetag && std::abs(secondsBetween(origin, *timetag)) <= kMaxScoreSeconds / 2) {
        seconds = secondsBetween(origin, *timetag);
      } else {
        throw BadInput("\"{}\" is not a timetag near the first one", printable(time));
      }
      checkScoreMessageSize(line.size());
      parseScoreMessage(kind_, line);
      events_.push_back(
          {seconds, static_cast<std::uint32_t>(line.data() - content_.data()), number});
    } catch (const BadInput& error) {
      throw BadInput("{}:{}: {}", fileName_, number, error.what());
    }
  }
}

// Bundles with their sizes before them, whose timetags count from the start of the piece.
void Score::indexSuperCollider() {
  kind_ = ScoreKind::SuperCollider;
  const Bytes all = asBytes(content_);
  ByteReader file(all);
  std::uint32_t offset = 0;
  try {
    while (!file.isAtEnd()) {
      offset = static_cast<std::uint32_t>(file.rest().data() - all.data());
      ByteReader bundle(file.take(file.number<std::uint32_t>()));
      if (asText(bundle.take(8)) != kBundleMark) throw BadInput("expected a bundle");
      const double seconds = static_cast<double>(bundle.number<Timetag>()) / kTimetagsPerSecond;
      if (seconds > kMaxScoreSeconds) throw BadInput("the time is negative, or a date");
      length_ = std::max(length_, seconds);
      while (!bundle.isAtEnd()) {
        const Bytes message = bundle.take(bundle.number<std::uint32_t>());
        if (isScsynthFiller(message)) continue;
        offset = static_cast<std::uint32_t>(message.data() - all.data());
        checkScoreMessageSize(message.size());
        decodeMessage(message);
        events_.push_back({seconds, offset, static_cast<std::uint32_t>(message.size())});
      }
    }
  } catch (const BadInput& error) {
    throw BadInput("{}:byte {}: {}", fileName_, offset, error.what());
  }
}

OscMessage Score::message(std::size_t index) const {
  const ScoreEvent& event = events_[index];
  if (kind_ == ScoreKind::MidiFile) return midiFileMessage(content_, event, songChannels_);
  std::string_view rest = std::string_view(content_).substr(event.offset);
  if (kind_ == ScoreKind::SuperCollider) return decodeMessage(asBytes(rest).first(event.detail));
  return parseScoreMessage(kind_, takeLine(rest));
}

std::string Score::where(std::size_t index) const {
  const bool isText = kind_ == ScoreKind::Text || kind_ == ScoreKind::OscDump;
  return isText ? fmt::format("{}:{}", fileName_, events_[index].detail)
                : fmt::format("{}:byte {}", fileName_, events_[index].offset);
}

Score readScore(const std::filesystem::path& path) {
  return {readFile(path, kMaxScoreBytes), printable(path.string(), 4096)};
}

}  // namespace descant
