#include "io/service.h"

#include <sys/mman.h>
#include <sys/resource.h>

#include <algorithm>
#include <cstdlib>

#include "io/daemon.h"
#include "protocol/bad_input.h"

namespace descant {
namespace {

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
  explicit Service(const ConfigSource& source) : source_(source), config_(source()) {
    setLogLevel(config_.logLevel);
    logWarningsOf(config_);
    daemon_.emplace(config_, legacy_);
  }

  void run() {
    while (daemon_) {
      const bool hasLeftJack = daemon_->run([this] { return reload(); });
      if (daemon_->wasToldToStop()) next_.reset();
      if (!hasLeftJack) {
        logWarning("JACK does not answer; leaving without a goodbye");
        std::_Exit(next_ ? EXIT_FAILURE : EXIT_SUCCESS);
      }
      daemon_.reset();
      if (next_) rebuild(*std::exchange(next_, std::nullopt));
    }
  }

 private:
  // Returns whether the daemon can run on.
  bool reload() {
    try {
      Config config = source_();
      logWarningsOf(config);
      checkPresets(config);
      if (needsRebuild(config_, config)) {
        next_ = std::move(config);
        return false;
      }
      adopt(std::move(config));
    } catch (const BadInput& error) {
      logError("keeping the old config: {}", error.what());
    }
    return true;
  }

  void rebuild(Config config) {
    try {
      daemon_.emplace(config, legacy_);
      adopt(std::move(config));
    } catch (const BadInput& error) {
      logError("keeping the old config: {}", error.what());
      daemon_.emplace(config_, legacy_);
    }
  }

  void adopt(Config config) {
    if (daemon_) daemon_->reconfigure(config_, config);
    config_ = std::move(config);
    logInfo("reloaded the config");
  }

  const ConfigSource& source_;
  Config config_;
  std::optional<Config> next_;
  Legacy legacy_;
  std::optional<Daemon> daemon_;
};

}  // namespace

void serve(const ConfigSource& source) {
  startLog();
  lockMemoryIfAllowed();
  Service(source).run();
}

void checkConfig(const ConfigSource& source) {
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
             (config.stateDir.empty() ? defaultStateFolder() : config.stateDir).string());
}

}  // namespace descant
