#include "io/files/recording.h"

#include <fcntl.h>

#include <array>
#include <system_error>

#include "control/files/store/disk.h"
#include "io/files/wav.h"
#include "protocol/bad_input.h"

namespace descant {
namespace {

constexpr std::chrono::milliseconds kRecordingInterval{100};

std::string lastSystemError() { return std::generic_category().message(errno); }

}  // namespace

Recording::Recording(const std::filesystem::path& folder, const std::string& name,
                     AudioTap::Reader& reader, std::uint32_t rate, std::function<void()> onFailure)
    : reader_(reader), rate_(rate) {
  create(folder, name);
  thread_ = std::jthread([this, onFailure = std::move(onFailure)] {
    for (bool isLast = false; !isLast;) {
      isLast = stop_.wait(kRecordingInterval);
      if (!drain()) return onFailure();
    }
  });
}

void Recording::create(const std::filesystem::path& folder, const std::string& name) {
  std::error_code error;
  create_directories(folder, error);
  if (error) throw BadInput("{}: {}", folder.string(), error.message());

  if (!hasRoomOnDisk(folder, 0)) throw BadInput("{}: {}", folder.string(), kDiskIsFull);
  for (int take = 1; !file_; ++take) {
    path_ = folder / (take == 1 ? name + ".wav" : fmt::format("{}-{}.wav", name, take));
    const int number = ::open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (number < 0 && errno != EEXIST) throw BadInput("{}: {}", path_.string(), lastSystemError());
    file_ = Descriptor(number);
  }
  if (const auto header = wavHeader(rate_, SampleEncoding::F32, 0);
      file_.write(header) != header.size()) {
    const std::string cause = lastSystemError();
    remove(path_, error);
    throw BadInput("{}: {}", path_.string(), cause);
  }
}

Recording::Outcome Recording::finish() {
  stop_.raise();
  thread_.join();
  if (::fdatasync(file_.number()) != 0 && trouble_.empty()) trouble_ = lastSystemError();
  if (trouble_.empty() && reader_.lost() > 0) {
    trouble_ = fmt::format("the disk was too slow, and {:.1f} s are missing",
                           static_cast<double>(reader_.lost()) / rate_);
  }
  return {static_cast<double>(frames_) / rate_, trouble_};
}

bool Recording::drain() {
  std::array<StereoFrame, 8192> frames;
  // Not for as long as there is more: on a slow disk that is for ever.
  for (std::size_t left = reader_.available(); left > 0;) {
    const std::size_t count = reader_.read(frames);
    if (count == 0) break;
    if (!append(std::span(frames).first(count))) return false;
    left -= std::min(left, count);
  }
  return true;
}

bool Recording::append(std::span<const StereoFrame> frames) {
  if (!hasRoomOnDisk(path_.parent_path(), frames.size_bytes())) {
    trouble_ = kDiskIsFull;
    return false;
  }
  const std::size_t written =
      file_.write({reinterpret_cast<const std::uint8_t*>(frames.data()), frames.size_bytes()});
  if (written < frames.size_bytes()) trouble_ = lastSystemError();
  frames_ += written / sizeof(StereoFrame);
  if (!file_.overwrite(0, wavHeader(rate_, SampleEncoding::F32, frames_)) && trouble_.empty()) {
    trouble_ = lastSystemError();
  }
  return trouble_.empty();
}

}  // namespace descant
