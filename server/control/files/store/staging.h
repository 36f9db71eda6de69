// A hidden folder in the state folder, in which files wait until they are whole and checked. It
// goes with this object. One thread at a time; slow. Everything throws BadInput.
#pragma once

#include <cstdio>
#include <memory>

#include "control/files/store/stored_file.h"
#include "protocol/byte_reader.h"

namespace descant {

class Staging {
 public:
  explicit Staging(const std::filesystem::path& stateFolder);
  ~Staging();
  Staging(const Staging&) = delete;
  Staging& operator=(const Staging&) = delete;

  // Removes those that a crash or a power cut has left.
  static void removeOrphans(const std::filesystem::path& stateFolder);

  std::filesystem::path pathOf(std::string_view path) const { return folder_ / path; }
  // Throws DiskFull.
  void checkRoom(std::uint64_t bytes) const;

  // One file at a time. It is on the disk once close() has returned.
  void open(std::string_view path);
  void write(Bytes bytes);
  void close();
  std::uint64_t written() const { return written_; }  // to the last one

 private:
  void check(bool succeeded) const;

  std::filesystem::path folder_;
  int lock_ = -1;  // on the folder, which tells that it is in use
  int file_ = -1;
  std::uint64_t written_ = 0;
};

}  // namespace descant
