// Built-in waves and wave files, built on first use and shared. Any thread.
#pragma once

#include <map>
#include <mutex>
#include <optional>

#include "control/files/folders.h"
#include "control/model/preset.h"

namespace descant {

class WaveLibrary {
 public:
  explicit WaveLibrary(Folders folders) : folders_(std::move(folders)) {}

  // Quick: a built-in wave that has been built.
  std::optional<NamedWave> ready(const std::string& name);

  // Slow. A file is read again if it has changed. Throws BadInput.
  NamedWave read(const std::string& name);

  // Slow: one period in `size` samples. Throws BadInput.
  std::vector<double> cycle(const std::string& name, std::size_t size) const;

  // Slow: the name in the letter case of the file that it leads to. Throws BadInput.
  std::string fileNameOf(const std::string& name) const;

 private:
  struct CachedFile {
    std::weak_ptr<const Wave> wave;
    std::filesystem::file_time_type time;
    std::uintmax_t size = 0;
  };

  std::filesystem::path pathOf(const std::string& name) const;
  WavePointer readFileWave(const std::filesystem::path& path);

  Folders folders_;
  std::mutex mutex_;
  NamedWaves builtins_;
  std::map<std::filesystem::path, CachedFile> files_;
};

}  // namespace descant
