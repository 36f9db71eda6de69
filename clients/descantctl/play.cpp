#include <set>

#include "addresses.h"
#include "commands.h"
#include "printer.h"
#include "protocol/midi/midi_message.h"
#include "protocol/osc/arguments.h"
#include "protocol/osc/osc_codec.h"
#include "protocol/osc/timetag.h"
#include "protocol/score/score.h"
#include "stop_signals.h"

namespace descant::ctl {
namespace {

constexpr double kLeadSeconds = 0.2;    // how long before its time an event is sent
constexpr double kSettleSeconds = 0.1;  // for the last event to take effect and be answered

constexpr double kLongestTailSeconds = 10;
constexpr double kQuietSeconds = 0.2;  // without a meter's word, after which a part is silent

// That of its first message, or 0.
int midiStatusOf(const OscMessage& message) {
  if (message.address != "/midi" || message.arguments.empty()) return 0;
  if (const auto* midi = std::get_if<OscMidi>(&message.arguments[0])) return (*midi)[1];
  return static_cast<int>(std::clamp(asNumber(message.arguments[0]).value_or(0), 0.0, 255.0));
}

// The parts and MIDI channels that a score has played, so that stopping it spares the others.
class PlayedParts {
 public:
  void note(const OscMessage& message) {
    const AddressPieces pieces = splitAddress(message.address);
    if (const int status = midiStatusOf(message); status >= 0x80 && status < 0xF0) {
      channels_.insert(status & 0x0F);
    } else if (pieces.rest.starts_with("/note/") || pieces.rest.starts_with("/key/") ||
               pieces.rest == "/sustain" || pieces.rest == "/bend") {
      parts_.emplace(pieces.part);
    }
  }

  std::vector<OscMessage> releases() const {
    constexpr int kResetControllers = 121;  // which lifts the pedals and centres the bend
    constexpr int kAllNotesOff = 123;
    std::vector<OscMessage> messages;
    for (const std::string& part : parts_) {
      messages.push_back({part + "/sustain", {0}});
      messages.push_back({part + "/bend", {0}});
      messages.push_back({part + "/notes_off", {}});
    }
    for (const int channel : channels_) {
      for (const int controller : {kResetControllers, kAllNotesOff}) {
        messages.push_back(
            {"/midi", {static_cast<int>(MidiKind::Controller) | channel, controller, 0}});
      }
    }
    return messages;
  }

 private:
  std::set<std::string> parts_;
  std::set<int> channels_;
};

class Player {
 public:
  explicit Player(const Options& options)
      : connection_(options, Transport::Tcp),
        printer_(options),
        ignoresPrograms_(options.ignoresPrograms) {}

  // The closing of the connection releases the notes and pedals that are still held, and ends a
  // song that was cut short.
  int play(const Score& score) {
    if (score.isMidiFile()) startSong(score);
    connection_.sync(std::ref(printer_));
    start_ = Clock::now();
    firstTimetag_ = addSeconds(toTimetag(std::chrono::system_clock::now()), kLeadSeconds);
    if (score.isMidiFile()) send(0, {{"/tempo", {120}}, {"/transport/beat", {0}}});
    double sentSeconds = 0;
    for (std::size_t next = 0; next < score.size() && waitUntil(score.seconds(next));) {
      sentSeconds = score.seconds(next);
      send(sentSeconds, takeSimultaneous(score, next));
    }
    if (!waitUntil(score.length() + kLeadSeconds + kSettleSeconds)) {
      // What was sent ahead will still play, so the releases are timed to follow it.
      const double seconds = std::max(sentSeconds, elapsed() - kLeadSeconds);
      send(seconds, played_.releases());
      while (connection_.receive(after(seconds + kLeadSeconds + kSettleSeconds))) continue;
      return 128 + signals_.caught();
    }
    if (score.isMidiFile()) endSong(score.songChannels().used);
    connection_.sync(std::ref(printer_));
    return signals_.caught() != 0 ? 128 + signals_.caught() : printer_.exitCode();
  }

 private:
  void startSong(const Score& score) {
    const SongChannels& channels = score.songChannels();
    if (!channels.warning.empty()) complain(score.fileName() + ": " + channels.warning);
    connection_.send(channels.startMessage(channels.used, !ignoresPrograms_));
  }

  // The end of a song fades its parts, so they first get the time to die away.
  void endSong(MidiChannels channels) {
    std::set<std::string> meters;
    connection_.send(OscMessage{"/part/*/midi/channel", {}});
    connection_.sync([&](const OscMessage& message) {
      const AddressPieces pieces = splitAddress(message.address);
      if (pieces.rest != "/midi/channel") return printer_(message);
      const auto channel = static_cast<int>(toNumber(message.arguments.at(0))) - 1;
      if (channel < 0 || channel >= kMidiChannels || !channels[channel]) return;
      connection_.send(OscMessage{std::string(pieces.part) + "/notes_off", {}});
      meters.insert(std::string(pieces.part) + "/meter");
    });

    connection_.send(OscMessage{"/subscribe/meters", {}});
    const double limit = elapsed() + kLongestTailSeconds;
    double quietAt = elapsed() + kQuietSeconds;
    while (const auto message =
               connection_.receive(after(std::min(quietAt, limit)), signals_.descriptor())) {
      if (meters.contains(message->address)) quietAt = elapsed() + kQuietSeconds;
    }
    connection_.send(OscMessage{"/unsubscribe/meters", {}});
    connection_.send(OscMessage{"/song/end", {}});
    connection_.sync([](const OscMessage&) {});
  }
  Clock::time_point after(double seconds) const {
    return start_ + std::chrono::ceil<Clock::duration>(std::chrono::duration<double>(seconds));
  }

  double elapsed() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  // False if a signal came first.
  bool waitUntil(double seconds) {
    if (signals_.caught() != 0) return false;
    while (const auto message = connection_.receive(after(seconds), signals_.descriptor())) {
      printer_(*message);
    }
    return signals_.caught() == 0;
  }

  // As many events of one time as fit in a packet.
  std::vector<OscMessage> takeSimultaneous(const Score& score, std::size_t& next) {
    std::vector<OscMessage> messages;
    std::size_t bytes = encodeBundle({}).size();
    for (const double time = score.seconds(next);
         next < score.size() && score.seconds(next) == time; ++next) {
      OscMessage message = score.message(next);
      const bool isProgram = (midiStatusOf(message) & 0xF0) == static_cast<int>(MidiKind::Program);
      if (isProgram && ignoresPrograms_) continue;
      bytes += 4 + encodeMessage(message).size();
      if (bytes > kMaxPacketBytes && !messages.empty()) break;
      played_.note(message);
      messages.push_back(std::move(message));
    }
    return messages;
  }

  void send(double seconds, std::vector<OscMessage> messages) {
    connection_.send({addSeconds(firstTimetag_, seconds), std::move(messages)});
  }

  Connection connection_;
  Printer printer_;
  bool ignoresPrograms_;
  StopSignals signals_;
  PlayedParts played_;
  Clock::time_point start_;
  Timetag firstTimetag_ = 0;
};

}  // namespace

int play(const Options& options, const std::string& path) {
  const Score score = readScore(path == "-" ? "/dev/stdin" : path);
  return Player(options).play(score);
}

}  // namespace descant::ctl
