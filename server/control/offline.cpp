#include "control/offline.h"

#include <cmath>

#include "control/controller.h"
#include "engine/engine_handle.h"
#include "engine/threads/plain_threads.h"
#include "protocol/bad_input.h"
#include "protocol/osc/arguments.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr Frame kChunkFrames = 1024;  // how often messages are fed and sound is handed on
constexpr Frame kFeedMargin = 64;     // the engine runs up to a tick ahead of what it has given out
constexpr Frame kEndGrid = 128;       // where a render may end, whatever the period
constexpr double kMaxTailSeconds = 120;
constexpr double kMaxOpenSeconds = 86400;  // without a duration

EngineSettings notLive(EngineSettings settings) {
  settings.isLive = false;
  return settings;
}

[[noreturn]] void failAsTooLong(const std::string& where) {
  throw BadInput("{}: the score runs for 24 hours or more; give a duration", where);
}

class ScoreClient : public Client {
 public:
  explicit ScoreClient(const OfflineOutput& output) : output_(output) {}

  void send(const OscMessage& message) override {
    if (output_.reply) return output_.reply(message);
    if (message.address != "/error" && message.address != "/warning") return;
    const std::string text = toText(message.arguments[1]);
    if (message.address == "/error") {
      if (!error) error = toText(message.arguments[0]) + ": " + text;
    } else if (output_.warn && warned_.insert(text).second) {
      output_.warn(text);
    }
  }
  std::string name() const override { return "score"; }

  std::optional<std::string> error;

 private:
  const OfflineOutput& output_;
  std::set<std::string> warned_;
};

// What only a live server does is harmless in a score, which may be a capture of a live session.
void addLiveOnlyCommands(Controller& controller) {
  for (const CommandSpec& spec : commandSpecs()) {
    if (spec.group != CommandGroup::Live) continue;
    controller.addCommand({.address = spec.address, .run = [](const auto&) {}});
  }
}

class OfflineRun {
 public:
  OfflineRun(std::span<const Score> scores, const OfflineOptions& options,
             const OfflineOutput& output)
      : scores_(scores),
        options_(options),
        output_(output),
        engine_(notLive(options.engine)),
        controller_({.folders = options.folders,
                     .warn = output.warn,
                     .ignoresPrograms = options.ignoresPrograms,
                     .isOffline = true,
                     .samples = options.samples,
                     .resetsKeepSounds = options.preset.has_value()},
                    worker_),
        client_(std::make_shared<ScoreClient>(output)),
        cursors_(scores.size()),
        chunk_(2 * options.engine.outputs) {
    addLiveOnlyCommands(controller_);
    controller_.setLookahead(kNever / 2);
  }

  void play() {
    check();
    chooseSounds();
    controller_.attach(&engine_);
    startSong();
    if (options_.duration) {
      playUntil(frameOf(*options_.duration));
    } else {
      playToTheEnd();
    }
    handOn();
    controller_.poll();
    controller_.attach(nullptr);
    feed(kNever);  // what lies past the duration is silent, but must be as valid
    controller_.poll();
  }

 private:
  Frame frameOf(double seconds) const {
    return std::llround(std::min(seconds, 1e9) * options_.engine.rate);
  }

  // Finds the commonest mistakes before a long render rather than after it.
  void check() const {
    for (const Score& score : scores_) {
      if (!options_.duration && score.length() >= kMaxOpenSeconds && score.size() > 0) {
        failAsTooLong(score.where(score.size() - 1));
      }
      if (score.isMidiFile() || output_.reply) continue;
      for (std::size_t index = 0; index < score.size(); ++index) {
        const std::string address = score.message(index).address;
        try {
          controller_.checkAddress(address);
        } catch (const BadInput& error) {
          throw BadInput("{}: {}: {}", score.where(index), printable(address), error.what());
        }
      }
    }
  }

  void chooseSounds() {
    if (options_.setup) controller_.loadSetup(*options_.setup);
    if (options_.preset) {
      for (std::size_t part = 0; part < kParts; ++part) {
        controller_.loadPreset(part, *options_.preset);
      }
    }
  }

  void startSong() {
    const Score* first = nullptr;
    for (const Score& score : scores_) {
      if (!score.isMidiFile()) continue;
      if (first == nullptr) first = &score;
      const std::string& warning = score.songChannels().warning;
      if (output_.warn && !warning.empty()) {
        output_.warn(fmt::format("{}: {}", score.fileName(), warning));
      }
    }
    if (first == nullptr) return;
    controller_.receive({first->songChannels().startMessage(kAllMidiChannels, !options_.setup)},
                        kAtOnce, client_);
    if (client_->error) throw BadInput("{}: {}", first->fileName(), *client_->error);
  }

  // Sends the events before `horizon`. Nothing ever waits in the schedule, so a /panic in a score
  // leaves its later lines alone.
  void feed(Frame horizon) {
    for (;;) {
      std::size_t first = 0;
      Frame frame = kNever;
      for (std::size_t n = 0; n < scores_.size(); ++n) {
        if (cursors_[n] == scores_[n].size()) continue;
        const Frame next = frameOf(scores_[n].seconds(cursors_[n]));
        if (next < frame) std::tie(first, frame) = std::pair(n, next);
      }
      if (frame >= horizon) return engine_.flushOffline();
      const std::size_t index = cursors_[first]++;
      std::vector<OscMessage> bundle;
      bundle.push_back(scores_[first].message(index));
      controller_.receive(std::move(bundle), frame, client_);
      if (client_->error) throw BadInput("{}: {}", scores_[first].where(index), *client_->error);
      if (controller_.lastNoteEnd() < frameOf(kMaxOpenSeconds)) {
        endlessNote_.reset();  // a panic may have ended it
      } else if (!endlessNote_) {
        endlessNote_ = scores_[first].where(index);
      }
    }
  }

  // Messages are fed on a fixed grid, so that what the engine holds never depends on the period.
  void playUntil(Frame end) {
    while (position_ < end) {
      const Frame filled = position_ % kChunkFrames;
      if (filled == 0) {
        controller_.refreshFiles();
        controller_.poll();
        feed(position_ + kChunkFrames + kFeedMargin);
      }
      const Frame frames =
          std::min({static_cast<Frame>(options_.period), end - position_, kChunkFrames - filled});
      engine_.render(channelsFrom(filled), frames);
      position_ += frames;
      if (position_ % kChunkFrames == 0) handOn();
    }
  }

  std::span<float* const> channelsFrom(Frame frame) {
    for (std::size_t n = 0; n < chunk_.size(); ++n) channels_[n] = &chunk_[n][frame];
    return {channels_.data(), chunk_.size()};
  }

  void handOn() {
    const auto frames = static_cast<std::size_t>(position_ - handedOn_);
    if (frames > 0) output_.sound(channelsFrom(0), frames);
    handedOn_ = position_;
  }

  // Plays until `frame` is near, and then sends the action for it.
  void sendToEveryPart(Frame frame, const Action& action) {
    playUntil(std::max<Frame>(frame - kFeedMargin, 0));
    for (std::uint8_t part = 0; part < kParts; ++part) engine_.send({frame, part}, action);
    engine_.flushOffline();
  }

  void playToTheEnd() {
    Frame last = 0;
    for (const Score& score : scores_) last = std::max(last, frameOf(score.length()));
    playUntil(last - kFeedMargin);
    feed(kNever);
    if (endlessNote_) failAsTooLong(*endlessNote_);
    last = std::max(last, controller_.lastNoteEnd());
    sendToEveryPart(last, NotesOff{});

    const Frame limit = last + frameOf(kMaxTailSeconds);
    playUntil(last / kEndGrid * kEndGrid + kEndGrid);
    while (!engine_.isSilent() && position_ < limit) playUntil(position_ + kEndGrid);
    if (engine_.isSilent()) return;

    if (output_.warn) output_.warn("the sound does not die away, so it ends 120 s after the score");
    sendToEveryPart(position_ + kFeedMargin, Panic{});
    playUntil(position_ + frameOf(0.1));
  }

  std::span<const Score> scores_;
  const OfflineOptions& options_;
  const OfflineOutput& output_;
  InlineWorker worker_;
  EngineHandle engine_;
  PlainThreads threads_{engine_.threads()};
  Controller controller_;
  std::shared_ptr<ScoreClient> client_;
  std::vector<std::size_t> cursors_;
  std::optional<std::string> endlessNote_;  // the file and line of one that lasts too long
  std::vector<std::array<float, kChunkFrames>> chunk_;  // by channel
  std::array<float*, 2 * kMaxOutputs> channels_{};
  Frame position_ = 0;
  Frame handedOn_ = 0;
};

}  // namespace

void playOffline(std::span<const Score> scores, const OfflineOptions& options,
                 const OfflineOutput& output) {
  if (options.period == 0) throw BadInput("the period must be at least 1 frame");
  OfflineRun(scores, options, output).play();
}

}  // namespace descant
