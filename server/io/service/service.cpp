#include "io/service/service.h"

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include <algorithm>
#include <cstdlib>

#include "io/service/daemon.h"
#include "io/service/reload.h"
#include "protocol/bad_input.h"

namespace descant {
namespace {

// By default glibc keeps freed blocks of the size of an echo's lines, and the heap only grows.
void returnLargeBlocksWhenFreed() { ::mallopt(M_MMAP_THRESHOLD, 256 * 1024); }

// Under a finite limit, locking would turn into failed allocations later.
void lockMemoryIfAllowed() {
  rlimit limit{};
  if (::getrlimit(RLIMIT_MEMLOCK, &limit) == 0 && limit.rlim_cur == RLIM_INFINITY) {
    ::mlockall(MCL_CURRENT | MCL_FUTURE | MCL_ONFAULT);
  }
}

void logWarningsOf(const Config& config) {
  for (const std::string& warning : config.warnings) logLine(LogLevel::Warning, warning);
}

bool needsRebuild(Config before, Config after) {
  for (Config* config : {&before, &after}) {
    std::erase_if(config->entries, [](const auto& entry) {
      const std::string& key = entry.first;
      return key == "log_level" || key.starts_with("midi.") || key.starts_with("part.");
    });
  }
  return before.entries != after.entries;
}

class Service {
 public:
  explicit Service(const ConfigLoader& source) : source_(source), config_(source()) {
    setLogLevel(config_.logLevel);
    logWarningsOf(config_);
    daemon_.emplace(config_, carriedOver_);
  }

  void run() {
    while (daemon_) {
      const bool hasLeftJack =
          daemon_->run([this](std::optional<pid_t> asker) { return reload(asker); });
      if (daemon_->wasToldToStop()) next_.reset();
      if (!hasLeftJack) {
        logWarning("JACK does not answer; leaving without a goodbye");
        std::_Exit(next_ ? EXIT_FAILURE : EXIT_SUCCESS);
      }
      daemon_.reset();
      if (next_) rebuild(*std::exchange(next_, std::nullopt));
    }
    answer(false);
  }

 private:
  // Returns whether the daemon can run on.
  bool reload(std::optional<pid_t> asker) {
    bool isAdopted = false;
    try {
      Config config = source_();
      logWarningsOf(config);
      checkPresets(config);
      // If a rebuild is due already, it must be for the latest config.
      if (next_ || needsRebuild(config_, config)) {
        next_ = std::move(config);
        if (asker) askers_.push_back(*asker);
        return false;
      }
      adopt(std::move(config));
      isAdopted = true;
    } catch (const BadInput& error) {
      logError("keeping the old config: {}", error.what());
    }
    if (asker) answerReload(*asker, isAdopted);
    return !next_;
  }

  void rebuild(Config config) {
    try {
      daemon_.emplace(config, carriedOver_);
      adopt(std::move(config));
      answer(true);
    } catch (const BadInput& error) {
      logError("keeping the old config: {}", error.what());
      daemon_.emplace(config_, carriedOver_);
      answer(false);
    }
  }

  void adopt(Config config) {
    if (daemon_) daemon_->reconfigure(config_, config);
    config_ = std::move(config);
    logInfo("reloaded the config");
  }

  void answer(bool isAdopted) {
    for (const pid_t asker : std::exchange(askers_, {})) answerReload(asker, isAdopted);
  }

  const ConfigLoader& source_;
  Config config_;
  std::optional<Config> next_;
  std::vector<pid_t> askers_;  // who wait for next_
  CarriedOver carriedOver_;
  std::optional<Daemon> daemon_;
};

}  // namespace

void serve(const ConfigLoader& source) {
  startLog();
  returnLargeBlocksWhenFreed();
  lockMemoryIfAllowed();
  Service(source).run();
}

void checkConfig(const ConfigLoader& source) {
  startLog();
  const Config config = source();
  logWarningsOf(config);
  checkPresets(config);
  const char* usualServer = std::getenv("JACK_DEFAULT_SERVER");
  fmt::print("config: {}\nport: {}\nJACK server: {}\nstate: {}\n",
             config.file.empty() ? "none" : config.file.string(), config.network.port,
             !config.jack.server.empty() ? config.jack.server
             : usualServer               ? usualServer
                                         : "default",
             config.stateDir.string());
}

}  // namespace descant
