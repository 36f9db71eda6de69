// A file that takes its place whole, on commit(), or not at all. A device, a pipe and standard
// output ("-") are written to as they are. Every failure is a BadInput that names the file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>

#include "io/loop/descriptor.h"

namespace descant {

class OutputFile {
 public:
  explicit OutputFile(const std::filesystem::path& path);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  void append(std::span<const std::uint8_t> bytes);

  // Does nothing to a stream, whose bytes have left.
  void revise(std::uint64_t offset, std::span<const std::uint8_t> bytes);

  void commit();

  const std::string& name() const { return name_; }

 private:
  void openDraft();
  void check(bool succeeded) const;

  std::string name_;
  std::filesystem::path target_;  // empty for a stream
  std::filesystem::path draft_;
  bool isDraftNamed_ = false;
  Descriptor file_;
};

}  // namespace descant
