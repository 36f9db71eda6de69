// How much memory samples may take, and where they are looked for besides the user's folders.
#pragma once

#include <filesystem>
#include <vector>

namespace descant {

struct SampleOptions {
  static constexpr int kMaxMegabytes = 1 << 16;

  std::size_t megabytes = 384;                      // for all loaded samples together
  std::vector<std::filesystem::path> usualFolders;  // whose sets yield to presets
  bool loadsAudio = true;                           // else sets are only listed, for a check

  std::size_t budgetBytes() const { return megabytes << 20; }
  // Of one file while it is loaded, with its audio as floats.
  std::size_t fileBytes() const { return budgetBytes() / 2; }
};

// Where Debian's sonic-pi-samples and SuperCollider's Dirt-Samples install.
std::vector<std::filesystem::path> usualSampleFolders();

}  // namespace descant
