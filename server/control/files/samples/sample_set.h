// The numbered files of a set, as they were when it was listed. It never changes. Any thread.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "control/files/samples/sample_file.h"
#include "dsp/samples/sample_slot.h"

namespace descant {

class SampleCache;

class SampleSet {
 public:
  // At least one file, and all of them playable.
  SampleSet(std::string name, std::vector<SampleFile> files, bool wasFoundByItself,
            std::weak_ptr<SampleCache> cache)
      : name_(std::move(name)),
        files_(std::move(files)),
        wasFoundByItself_(wasFoundByItself),
        cache_(std::move(cache)) {}

  const std::string& name() const { return name_; }
  std::size_t size() const { return files_.size(); }
  // In a folder that the user has not named.
  bool wasFoundByItself() const { return wasFoundByItself_; }

  // The index wraps, so -1 is the last.
  const SampleFile& file(long index) const;
  // See SampleCache::open(). Null only once the library is gone.
  SamplePointer open(long index) const;

 private:
  std::string name_;
  std::vector<SampleFile> files_;
  bool wasFoundByItself_;
  std::weak_ptr<SampleCache> cache_;
};

using SampleSetPointer = std::shared_ptr<const SampleSet>;

}  // namespace descant
