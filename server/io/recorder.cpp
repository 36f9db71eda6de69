#include "io/recorder.h"

#include <array>
#include <ctime>

#include "io/log.h"
#include "protocol/arguments.h"
#include "protocol/bad_input.h"

namespace descant {
namespace {

constexpr auto kRecordingExtensions = std::to_array<std::string_view>({".wav"});
constexpr FileKind kRecordingFiles{"recordings", kRecordingExtensions};

std::string nameFromDate() {
  const std::time_t now = std::time(nullptr);
  std::tm local{};
  std::array<char, 32> text{};
  std::strftime(text.data(), text.size(), "%Y-%m-%d_%H-%M-%S", localtime_r(&now, &local));
  return text.data();
}

}  // namespace

Recorder::Recorder(EventLoop& loop, Controller& controller, AudioTap& tap)
    : loop_(loop), controller_(controller), tap_(tap) {
  controller.addCommand({.address = "/record/start",
                         .arguments = "[name]",
                         .description = "Records the output to a WAV file in recordings/",
                         .run = [this](const OscRequest& request) { start(request); }});
  controller.addCommand({.address = "/record/stop",
                         .description = "Ends the recording",
                         .run = [this](const OscRequest& request) {
                           if (!recording_) throw BadInput("nothing is being recorded");
                           request.reply(end());
                         }});
}

Recorder::~Recorder() {
  if (recording_) logInfo("the recording {} ends here", recording_->path().string());
}

void Recorder::start(const OscRequest& request) {
  request.expectArguments(0, 1);
  const std::string name =
      request.arguments().empty() ? nameFromDate() : toText(request.arguments()[0]);
  checkName(name);
  if (recording_) throw BadInput("already recording {}", recording_->path().filename().string());
  if (tap_.rate() == 0) throw BadInput("there is no sound to record while waiting for JACK");
  name_ = withoutExtension(name, kRecordingFiles);
  owner_ = request.client;
  request.reply(begin());
}

void Recorder::followRate() {
  if (!recording_ || tap_.rate() == 0 || tap_.rate() == recording_->rate()) return;
  owner_->send(end());
  try {
    owner_->send(begin());
  } catch (const BadInput& error) {
    controller_.sendError(*owner_, "/record/start", error.what());
  }
}

OscMessage Recorder::begin() {
  const auto onFailure = [this, take = ++take_] {
    loop_.post([this, take] {
      if (recording_ && take == take_) owner_->send(end());
    });
  };
  recording_ = std::make_unique<Recording>(controller_.folders().state / kRecordingFiles.folder,
                                           name_, tap_, onFailure);
  logInfo("recording to {}", recording_->path().string());
  return {"/record/started", {recording_->path().filename().string()}};
}

OscMessage Recorder::end() {
  const auto recording = std::move(recording_);
  const Recording::Outcome outcome = recording->finish();
  const std::string file = recording->path().filename().string();
  if (!outcome.trouble.empty()) {
    controller_.sendError(*owner_, "/record/start", fmt::format("{}: {}", file, outcome.trouble));
  }
  logInfo("recorded {:.1f} s to {}", outcome.seconds, recording->path().string());
  return {"/record/stopped", {file, static_cast<float>(outcome.seconds)}};
}

}  // namespace descant
