#include "io/service/log.h"

#include <spdlog/sinks/base_sink.h>
#include <spdlog/spdlog.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <mutex>
#include <utility>

#include "control/dispatch/rate_limit.h"
#include "protocol/bad_input.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr std::array kSpdlogLevels{spdlog::level::trace, spdlog::level::debug, spdlog::level::info,
                                   spdlog::level::warn,  spdlog::level::err,   spdlog::level::off};

// The variable is inherited by whatever a service starts, so it has to name our standard error.
bool isLoggingToJournal() {
  const char* stream = std::getenv("JOURNAL_STREAM");
  struct stat status {};
  return stream != nullptr && ::fstat(STDERR_FILENO, &status) == 0 &&
         fmt::format("{}:{}", status.st_dev, status.st_ino) == stream;
}

class RationedSink : public spdlog::sinks::base_sink<std::mutex> {
 protected:
  void sink_it_(const spdlog::details::log_msg& message) override {
    // Each level has its own ration, so that a flood of warnings cannot hide an error.
    Ration& ration = rations_[message.level];
    if (!ration.lines.take()) {
      ++ration.dropped;
      return;
    }
    if (ration.dropped > 0) {
      print(message.level, fmt::format("{} lines left out", std::exchange(ration.dropped, 0)));
    }
    print(message.level, {message.payload.data(), message.payload.size()});
  }

  void flush_() override {}

 private:
  struct Ration {
    RateLimit lines{100, 5};
    std::size_t dropped = 0;
  };

  void print(spdlog::level::level_enum level, std::string_view text) {
    constexpr std::array kSyslogPriorities{7, 7, 6, 4, 3, 2, 2};
    std::string line = printable(text, 2000);
    if (isJournal_) {
      line = fmt::format("<{}>{}\n", kSyslogPriorities[level], line);
    } else {
      spdlog::memory_buf_t formatted;
      formatter_->format({"", level, line}, formatted);
      line.assign(formatted.data(), formatted.size());
    }
    std::fputs(line.c_str(), stderr);
  }

  bool isJournal_ = isLoggingToJournal();
  std::array<Ration, spdlog::level::n_levels> rations_;
};

}  // namespace

LogLevel parseLogLevel(std::string_view name) {
  constexpr std::array kNames{"trace", "debug", "info", "warning", "error", "off"};
  const std::string word = lowercase(trim(name));
  const auto* found = std::find(kNames.begin(), kNames.end(), word == "warn" ? "warning" : word);
  if (found == kNames.end()) {
    throw BadInput("'{}' is not a log level: use trace, debug, info, warning, error or off",
                   printable(name));
  }
  return static_cast<LogLevel>(found - kNames.begin());
}

void startLog() {
  spdlog::set_default_logger(
      std::make_shared<spdlog::logger>("", std::make_shared<RationedSink>()));
  spdlog::set_pattern("%T %l: %v");
}

void setLogLevel(LogLevel level) { spdlog::set_level(kSpdlogLevels[static_cast<int>(level)]); }

void logLine(LogLevel level, std::string_view text) {
  spdlog::default_logger_raw()->log(kSpdlogLevels[static_cast<int>(level)],
                                    spdlog::string_view_t(text.data(), text.size()));
}

}  // namespace descant
