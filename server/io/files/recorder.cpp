#include "io/files/recorder.h"

#include <array>
#include <ctime>

#include "control/dispatch/saves.h"
#include "io/files/recording.h"
#include "io/service/log.h"
#include "protocol/bad_input.h"
#include "protocol/osc/arguments.h"

namespace descant {
namespace {

std::string nameFromDate() {
  const std::time_t now = std::time(nullptr);
  std::tm local{};
  std::array<char, 32> text{};
  std::strftime(text.data(), text.size(), "%Y-%m-%d_%H-%M-%S", localtime_r(&now, &local));
  return text.data();
}

auto replyingTo(OscRequest request) {
  request.frame = kAtOnce;  // the engine whose frame it is may be gone when the disk is done
  return [request = std::move(request)](const OscMessage& answer) { request.reply(answer); };
}

auto sendingTo(const std::shared_ptr<Client>& client) {
  return [client](const OscMessage& news) { client->send(news); };
}

}  // namespace

// The sound is kept from the moment of the start, however long the file takes to make.
struct Recorder::Take {
  std::string name;
  std::shared_ptr<Client> owner;  // who started it, and hears of trouble
  std::uint32_t rate = 0;
  std::filesystem::path path;  // empty until the file is made

  // For the worker's jobs, and for what follows the last of them.
  std::unique_ptr<AudioTap::Reader> reader;
  std::unique_ptr<Recording> recording;
  Recording::Outcome outcome;

  void finish() {
    if (recording) outcome = recording->finish();
    reader.reset();
  }
};

Recorder::Recorder(EventLoop& loop, Controller& controller, AudioTap& tap, Worker& worker)
    : loop_(loop), controller_(controller), tap_(tap), worker_(worker) {
  controller.addCommand(
      {.address = "/record/start", .run = [this](const OscRequest& request) { start(request); }});
  controller.addCommand(
      {.address = "/record/stop", .run = [this](const OscRequest& request) { stop(request); }});
}

Recorder::~Recorder() {
  if (!take_) return;
  take_->finish();
  if (take_->recording) logInfo("the recording {} ends here", take_->recording->path().string());
}

void Recorder::start(const OscRequest& request) {
  request.expectArguments(0, 1);
  const std::string name =
      request.arguments().empty() ? nameFromDate() : toText(request.arguments()[0]);
  checkName(name);
  if (take_) {
    throw BadInput("already recording {}",
                   take_->path.empty() ? take_->name : take_->path.filename().string());
  }
  if (tap_.rate() == 0) throw BadInput("there is no sound to record while waiting for JACK");
  controller_.saves().checkRoom();
  begin(std::string(withoutExtension(name, kRecordingFiles)), request.client, replyingTo(request));
}

void Recorder::stop(const OscRequest& request) {
  if (!take_) throw BadInput("nothing is being recorded");
  end(request.client, replyingTo(request));
}

void Recorder::followRate() {
  if (!take_ || tap_.rate() == 0 || tap_.rate() == take_->rate) return;
  const std::shared_ptr<Take> old = take_;
  end(old->owner, sendingTo(old->owner));
  begin(old->name, old->owner, sendingTo(old->owner));
}

void Recorder::addStatus(OscMessage& status) const {
  const std::string file = take_ ? take_->path.filename().string() : "";
  const double seconds = take_ ? static_cast<double>(take_->reader->age()) / take_->rate : 0;
  status.arguments.insert(status.arguments.end(),
                          {"recording", file, "recorded", static_cast<float>(seconds)});
}

void Recorder::begin(const std::string& name, const std::shared_ptr<Client>& owner, Reply reply) {
  const auto take = take_ = std::make_shared<Take>(Take{name, owner, tap_.rate()});
  take->reader = std::make_unique<AudioTap::Reader>(tap_);
  const auto onFailure = [this, failed = std::weak_ptr(take)] {
    loop_.post([this, failed] {
      if (take_ && take_ == failed.lock()) end(take_->owner, sendingTo(take_->owner));
    });
  };
  const auto folder = controller_.folders().state / kRecordingFiles.folder;
  controller_.saves().run(
      worker_, owner,
      [take, folder, onFailure] {
        take->recording =
            std::make_unique<Recording>(folder, take->name, *take->reader, take->rate, onFailure);
      },
      [this, take, reply = std::move(reply)](const std::optional<std::string>& failure) {
        if (failure) {
          if (take_ == take) take_.reset();
          return controller_.sendError(*take->owner, "/record/start", *failure);
        }
        take->path = take->recording->path();
        logInfo("recording to {}", take->path.string());
        reply({"/record/started", {take->path.filename().string()}});
      });
}

void Recorder::end(const std::shared_ptr<Client>& asker, Reply reply) {
  const std::shared_ptr<Take> take = std::move(take_);
  take->reader->close();
  controller_.saves().run(
      worker_, asker, [take] { take->finish(); },
      [this, take, reply = std::move(reply)](const std::optional<std::string>& failure) {
        if (take->path.empty()) return;  // its owner has been told
        const std::string file = take->path.filename().string();
        if (const std::string trouble = failure.value_or(take->outcome.trouble); !trouble.empty()) {
          controller_.sendError(*take->owner, "/record/start",
                                fmt::format("{}: {}", file, trouble));
        }
        logInfo("recorded {:.1f} s to {}", take->outcome.seconds, take->path.string());
        reply({"/record/stopped", {file, static_cast<float>(take->outcome.seconds)}});
      });
}

}  // namespace descant
