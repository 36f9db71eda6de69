#include "control/files/state/state_keeper.h"

#include "control/files/state/state_file.h"
#include "protocol/text/atomic_save.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr auto kSaveDelay = std::chrono::seconds(2);
constexpr std::size_t kMaxLossesLogged = 20;

// The failure, or nothing.
std::string trySavingState(const std::filesystem::path& path, const Model& model) {
  try {
    saveAtomically(path, writeStateFile(model), Backup::None);
    return {};
  } catch (const std::exception& error) {
    return error.what();
  }
}

}  // namespace

StateKeeper::StateKeeper(Controller& controller, Worker& worker, Warn warn,
                         std::shared_ptr<const FolderLock> earlierLock)
    : controller_(controller),
      worker_(worker),
      warn_(std::move(warn)),
      path_(controller.folders().state / "state.toml"),
      lock_(std::move(earlierLock)) {
  controller_.addListener(this);
  lockFolder();
}

StateKeeper::~StateKeeper() { controller_.removeListener(this); }

bool StateKeeper::restore() {
  std::error_code error;
  if (!std::filesystem::exists(path_, error)) return false;
  try {
    if (!std::filesystem::is_regular_file(path_, error)) {
      throw BadInput("{}: not a plain file", path_.string());
    }
    Document document(readFile(path_, kMaxStateBytes), path_.string(), kStateFormat,
                      Document::BadEntries::Skip);
    const SavedState state = readStateFile(document, controller_.presetLookup());
    for (const std::string& warning : document.warnings()) warn_(warning);
    reportLosses(document.losses());
    controller_.restore(*state.model);
    isUnsaved_ = !document.losses().empty();
    return true;
  } catch (const BadInput& damage) {
    setAside("damaged", false, damage.what());
    return false;
  }
}

void StateKeeper::reportLosses(const std::vector<std::string>& losses) {
  if (losses.empty()) return;
  for (const std::string& loss :
       std::span(losses).first(std::min(losses.size(), kMaxLossesLogged))) {
    warn_(fmt::format("left out of the restored state: {}", loss));
  }
  setAside("damaged", true,
           fmt::format("all but {} {} restored", losses.size(),
                       losses.size() == 1 ? "entry is" : "entries are"));
}

// A refusal is final. If this daemon took over once the other has ended, it would replace that
// one's last state, and lock it out when it starts again.
void StateKeeper::lockFolder() {
  const std::filesystem::path folder = path_.parent_path();
  if (!lock_ || !lock_->isOn(folder)) lock_ = std::make_shared<FolderLock>(folder);
  if (!lock_->wasRefused()) return;
  mayOverwrite_ = false;
  warn_(
      fmt::format("another Descant keeps its state in {}, so this one will not save its state; "
                  "give it a folder of its own with --state-dir or state_dir",
                  folder.string()));
}

// The folder may have appeared or been replaced since it was locked.
bool StateKeeper::maySave() {
  if (!mayOverwrite_ || lock_->isOn(path_.parent_path())) return mayOverwrite_;
  lockFolder();
  std::error_code error;
  if (mayOverwrite_ && lock_->isOn(path_.parent_path()) && exists(path_, error)) {
    setAside("replaced", true, "the state folder has been replaced");
  }
  return mayOverwrite_;
}

void StateKeeper::takeOverFrom(const std::filesystem::path& earlierFile) {
  std::error_code error;
  if (!mayOverwrite_ || !exists(path_, error) || equivalent(path_, earlierFile, error)) return;
  setAside("replaced", true, "a reload keeps the sounds that are playing");
}

void StateKeeper::setAside(std::string_view label, bool keepsOriginal, const std::string& cause) {
  if (lock_->wasRefused()) return warn_(cause);  // the file is the other daemon's to move
  namespace fs = std::filesystem;
  std::error_code error;
  fs::path aside;
  for (int n = 1; aside.empty() || fs::exists(fs::symlink_status(aside, error)); ++n) {
    aside = fmt::format("{}.{}-{}", path_.string(), label, n);
  }
  if (keepsOriginal) {
    fs::copy_file(path_, aside, error);
  } else {
    fs::rename(path_, aside, error);
  }
  mayOverwrite_ = !error;
  warn_(error ? fmt::format("{}; the file cannot be set aside ({}), so no state will be saved",
                            cause, error.message())
              : fmt::format("{}; the saved state is set aside as {}", cause, aside.string()));
}

void StateKeeper::tick(Clock::time_point now) {
  if (!isUnsaved_ || isSaving_ || !mayOverwrite_) return;
  if (!due_) due_ = now + kSaveDelay;
  if (now < *due_) return;
  due_.reset();
  if (!maySave()) return;
  isUnsaved_ = false;
  isSaving_ = true;
  const auto failure = std::make_shared<std::string>();
  worker_.run(
      [failure, path = path_, model = std::make_shared<const Model>(controller_.model())] {
        *failure = trySavingState(path, *model);
      },
      [this, failure] { report(*failure); });
}

// A save whose end was never heard of may not have happened.
void StateKeeper::saveNow() {
  if (!(isUnsaved_ || isSaving_) || !maySave()) return;
  isUnsaved_ = false;
  report(trySavingState(path_, controller_.model()));
}

// A failed save is tried again, but the same warning is not repeated.
void StateKeeper::report(const std::string& failure) {
  isSaving_ = false;
  if (!failure.empty()) touch();
  if (!failure.empty() && failure != lastFailure_) warn_(failure);
  lastFailure_ = failure;
}

}  // namespace descant
