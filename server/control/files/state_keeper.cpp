#include "control/files/state_keeper.h"

#include "control/files/atomic_save.h"
#include "control/files/state_file.h"
#include "protocol/text.h"

namespace descant {
namespace {

constexpr auto kSaveDelay = std::chrono::seconds(2);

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

StateKeeper::StateKeeper(Controller& controller, Worker& worker, Warn warn)
    : controller_(controller),
      worker_(worker),
      warn_(std::move(warn)),
      path_(controller.folders().state / "state.toml") {
  controller_.addListener(this);
}

StateKeeper::~StateKeeper() { controller_.removeListener(this); }

bool StateKeeper::restore() {
  std::error_code error;
  if (!std::filesystem::exists(path_, error)) return false;
  try {
    if (!std::filesystem::is_regular_file(path_, error)) {
      throw BadInput("{}: not a plain file", path_.string());
    }
    Document document(readFile(path_, kMaxStateBytes), path_.string());
    const SavedState state = readStateFile(document, controller_.presetSources());
    for (const std::string& warning : document.warnings()) warn_(warning);
    for (const std::string& loss : state.lostSounds) warn_(loss);
    if (!state.lostSounds.empty()) setAside("damaged", true, "not every part could be restored");
    controller_.restore(*state.model);
    isUnsaved_ = !state.lostSounds.empty();
    return true;
  } catch (const BadInput& damage) {
    setAside("damaged", false, damage.what());
    return false;
  }
}

void StateKeeper::takeOverFrom(const std::filesystem::path& earlierFile) {
  std::error_code error;
  if (!exists(path_, error) || equivalent(path_, earlierFile, error)) return;
  setAside("replaced", true, "a reload keeps the sounds that are playing");
}

void StateKeeper::setAside(std::string_view label, bool keepsOriginal, const std::string& cause) {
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
  if (!(isUnsaved_ || isSaving_) || !mayOverwrite_) return;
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
