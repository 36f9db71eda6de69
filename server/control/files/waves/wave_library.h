// Built-in waves, wave files and factory tables, built on first use and shared. Any thread.
#pragma once

#include <map>
#include <mutex>
#include <optional>

#include "control/files/folders.h"
#include "control/files/waves/wave_frames.h"
#include "control/model/preset.h"

namespace descant {

class WaveLibrary {
 public:
  explicit WaveLibrary(Folders folders) : folders_(std::move(folders)) {}

  // Quick: a built-in wave that has been built.
  std::optional<NamedWave> ready(const std::string& name);

  // Slow. A file is read again if it has changed. Throws BadInput.
  NamedWave read(const std::string& name);

  // Slow: one period in `size` samples, at a position from 0 to 1 in a table. Throws BadInput.
  std::vector<double> cycle(const std::string& name, std::size_t size, double position = 0) const;
  // Slow. Throws BadInput.
  std::size_t frameCount(const std::string& name) const;

  // Slow: the name in the letter case of the file that it leads to. Throws BadInput.
  std::string fileNameOf(const std::string& name) const;

  // Slow: whether the name leads to a file that is one cycle only with "@0" after it, although
  // nothing in the file gives a frame length that can be used.
  bool isUnmarkedTable(const std::string& name) const;

 private:
  struct Source {
    std::filesystem::path path;  // empty for a factory table
    StatedLength length;
    std::string spelling;
  };
  struct CachedFile {
    std::weak_ptr<const Wave> wave;
    std::filesystem::file_time_type time;
    std::uintmax_t size = 0;
  };

  std::optional<Source> findFile(const std::string& name) const;
  Source sourceOf(const std::string& name) const;
  WavePointer readFileWave(const Source& source);
  WavePointer factoryTable(const std::string& name);

  Folders folders_;
  std::mutex mutex_;
  NamedWaves builtins_;
  std::map<std::string, WavePointer> factoryTables_;
  std::map<std::pair<std::filesystem::path, StatedLength>, CachedFile> files_;
};

}  // namespace descant
