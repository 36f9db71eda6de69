// OSC address patterns: * ? [a-z] [!a-z] {one,two}, each within one segment of the path.
#pragma once

#include <bitset>
#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace descant {

bool isPattern(std::string_view address);

// Matching never backtracks, and each distinct segment of the addresses is matched only once. That
// memory makes a Pattern unsafe to share between threads.
class Pattern {
 public:
  // Throws BadInput for a bracket or brace that its segment does not close.
  explicit Pattern(std::string_view pattern);

  bool matches(std::string_view address) const;

 private:
  struct Step {
    enum class Kind : std::uint8_t { AnyRun, OneOf, Words } kind;
    std::bitset<256> bytes = {};          // of OneOf
    std::vector<std::string> words = {};  // of Words, sorted
  };
  struct Segment {
    std::vector<Step> steps;
    mutable std::unordered_map<std::string, bool> verdicts;
  };

  static std::vector<Step> compile(std::string_view segment);
  static bool run(const std::vector<Step>& steps, std::string_view text);

  std::vector<Segment> segments_;
};

}  // namespace descant
