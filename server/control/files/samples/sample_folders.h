// Which sets the folders hold, going by names alone. Slow.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace descant {

struct SampleFolder {
  std::filesystem::path path;
  bool isUsual = false;  // the user has not named it
  bool mustExist = false;
};

// A subfolder, or a file that is a set of one.
struct SamplePlace {
  std::filesystem::path path;
  bool isFolder = false;
  bool isUsual = false;
};

struct SampleIndex {
  std::map<std::string, std::vector<SamplePlace>> places;  // by set, the preferred first
  std::map<std::string, std::string> namesByFolded;        // see foldCase()
  std::vector<std::string> faults;                         // of folders that cannot be read
};

// Earlier folders are preferred, and within one a subfolder to a file.
SampleIndex indexSampleFolders(const std::vector<SampleFolder>& folders);

// Those with the extension of a sound file, in SuperDirt's order. Throws BadInput.
std::vector<std::filesystem::path> sampleFilesAt(const SamplePlace& place);

}  // namespace descant
