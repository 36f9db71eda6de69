// The daemon's log, on standard error. Never from the audio thread.
#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <string_view>
#include <utility>

namespace descant {

enum class LogLevel : std::uint8_t { Trace, Debug, Info, Warning, Error, Off };

// Throws BadInput for an unknown name.
LogLevel parseLogLevel(std::string_view name);

// Sets up spdlog's default logger, which drops what exceeds a few lines a second.
void startLog();
void setLogLevel(LogLevel level);

void logLine(LogLevel level, std::string_view text);

template <class... Args>
void logInfo(fmt::format_string<Args...> format, Args&&... args) {
  logLine(LogLevel::Info, fmt::format(format, std::forward<Args>(args)...));
}

template <class... Args>
void logWarning(fmt::format_string<Args...> format, Args&&... args) {
  logLine(LogLevel::Warning, fmt::format(format, std::forward<Args>(args)...));
}

template <class... Args>
void logError(fmt::format_string<Args...> format, Args&&... args) {
  logLine(LogLevel::Error, fmt::format(format, std::forward<Args>(args)...));
}

}  // namespace descant
