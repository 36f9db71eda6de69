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

// The parts and MIDI channels that a score has played, so that stopping it spares the others.
class PlayedParts {
 public:
  void note(const OscMessage& message) {
    const AddressPieces pieces = splitAddress(message.address);
    if (message.address == "/midi" && !message.arguments.empty()) {
      const auto* midi = std::get_if<OscMidi>(&message.arguments[0]);
      const double status =
          midi != nullptr ? (*midi)[1] : asNumber(message.arguments[0]).value_or(0);
      if (status >= 0x80 && status < 0xF0) channels_.insert(static_cast<int>(status) & 0x0F);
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

// General MIDI has drums on channel 10 without being asked, so many files never choose them.
std::optional<OscMessage> impliedDrumProgram(const Score& score) {
  constexpr int kDrumChannel = 9;
  constexpr int kDrumNoteOn = static_cast<int>(MidiKind::NoteOn) | kDrumChannel;
  for (std::size_t i = 0; score.isMidiFile() && i < score.size(); ++i) {
    const OscMessage message = score.message(i);
    const auto* midi = std::get_if<OscMidi>(&message.arguments[0]);
    if (midi != nullptr && (*midi)[1] == kDrumNoteOn) {
      return OscMessage{"/midi", {static_cast<int>(MidiKind::Program) | kDrumChannel, 0}};
    }
  }
  return std::nullopt;
}

class Player {
 public:
  explicit Player(const Options& options)
      : connection_(options, Transport::Tcp), printer_(options) {}

  // Notes and pedals still held at the end are released by the closing of the connection.
  int play(const Score& score) {
    if (const auto program = impliedDrumProgram(score)) connection_.send(*program);
    connection_.sync(std::ref(printer_));
    start_ = Clock::now();
    firstTimetag_ = addSeconds(toTimetag(std::chrono::system_clock::now()), kLeadSeconds);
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
    connection_.sync(std::ref(printer_));
    return printer_.exitCode();
  }

 private:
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
