// Keeps the whole model in state.toml in the state folder. Control thread. Failures are warnings.
// Only the first keeper of a folder writes there; a later one reads the state, and says so.
#pragma once

#include <chrono>
#include <functional>
#include <string>

#include "control/controller.h"
#include "control/files/state/folder_lock.h"

namespace descant {

class StateKeeper : private ModelListener {
 public:
  using Clock = std::chrono::steady_clock;
  using Warn = std::function<void(const std::string&)>;

  // Give it a worker of its own, so that a slow disk's sync never delays a preset.
  // `earlierLock` is that of the keeper before a reload: on the same folder, its outcome stands.
  StateKeeper(Controller& controller, Worker& worker, Warn warn,
              std::shared_ptr<const FolderLock> earlierLock = {});
  ~StateKeeper() override;

  // At start. False if there was nothing to restore. A bad entry is left out, and a damaged
  // file is set aside.
  bool restore();

  // In place of restore(), for a model that lives on from another keeper. A file that is not that
  // one's holds somebody else's work, and is copied aside.
  void takeOverFrom(const std::filesystem::path& earlierFile);

  // Empty if it may not be written.
  std::filesystem::path ownFile() const { return mayOverwrite_ ? path_ : ""; }

  const std::shared_ptr<const FolderLock>& lock() const { return lock_; }

  // Call it about once a second. Saves two seconds after the first unsaved change.
  void tick(Clock::time_point now = Clock::now());

  // At exit, once the worker has stopped: saves on this thread, if anything is unsaved.
  void saveNow();

 private:
  void parameterChanged(std::size_t, const Parameter&, const Client*) override { touch(); }
  void dockChanged(std::size_t, const OscMessage&, const Client*) override { touch(); }
  void soundChanged(std::size_t) override { touch(); }
  void presetNameChanged(std::size_t) override { touch(); }
  void tuningChanged(std::size_t) override { touch(); }
  void controllerMapChanged(std::size_t) override { touch(); }
  void waveListChanged() override { touch(); }
  void setupNameChanged() override { touch(); }

  void touch() { isUnsaved_ = true; }
  void lockFolder();
  bool maySave();
  void reportLosses(const std::vector<std::string>& losses);
  void setAside(std::string_view label, bool keepsOriginal, const std::string& cause);
  void report(const std::string& failure);

  Controller& controller_;
  Worker& worker_;
  Warn warn_;
  std::filesystem::path path_;
  std::shared_ptr<const FolderLock> lock_;
  bool isUnsaved_ = false;
  bool isSaving_ = false;
  bool mayOverwrite_ = true;
  std::optional<Clock::time_point> due_;
  std::string lastFailure_;
};

}  // namespace descant
