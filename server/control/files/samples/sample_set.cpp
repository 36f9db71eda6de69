#include "control/files/samples/sample_set.h"

#include "control/files/samples/sample_cache.h"

namespace descant {

const SampleFile& SampleSet::file(long index) const {
  const auto count = static_cast<long>(files_.size());
  return files_[static_cast<std::size_t>((index % count + count) % count)];
}

SamplePointer SampleSet::open(long index) const {
  const auto cache = cache_.lock();
  return cache ? cache->open(file(index)) : nullptr;
}

}  // namespace descant
