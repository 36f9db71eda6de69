// One WAV file of the master output, written by a thread of its own. Its header is brought up to
// date after each write, so it is readable however the daemon ends. Making it and finishing it wait
// for the disk.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <thread>

#include "io/jack/audio_tap.h"
#include "io/loop/descriptor.h"
#include "io/loop/flag.h"

namespace descant {

class Recording {
 public:
  struct Outcome {
    double seconds = 0;
    std::string trouble;
  };

  // Makes NAME.wav, or NAME-2.wav and so on if that exists; throws BadInput if it cannot. If it has
  // to give up later, it calls `onFailure` on its thread.
  Recording(const std::filesystem::path& folder, const std::string& name, AudioTap::Reader& reader,
            std::uint32_t rate, std::function<void()> onFailure);
  ~Recording() { stop_.raise(); }

  const std::filesystem::path& path() const { return path_; }

  // Returns once all that the reader has is on the disk. The reader is not used after that.
  Outcome finish();

 private:
  void create(const std::filesystem::path& folder, const std::string& name);
  bool drain();
  bool append(std::span<const StereoFrame> frames);

  AudioTap::Reader& reader_;
  std::uint32_t rate_;
  std::filesystem::path path_;
  Descriptor file_;
  std::uint64_t frames_ = 0;
  std::string trouble_;
  Flag stop_;
  std::jthread thread_;
};

}  // namespace descant
