// Keeps the parts' samples and the list of sets in step with the folders, and says when a part
// will not play the sample that its user expects. Control thread.
#pragma once

#include <array>

#include "control/handlers/handlers.h"

namespace descant {

SampleCounts countsOf(const std::vector<SampleSetPointer>& sets);

class SampleUpkeep : private ModelListener {
 public:
  explicit SampleUpkeep(ControlServices& services);
  ~SampleUpkeep() override;

  // Has the worker list every set.
  void list();
  // Has it look for changes, which the parts then take.
  void refresh();
  // Warns of a generator and a sample/name that have disagreed since the last call. They are set
  // one after the other, so a warning at once would mostly be wrong.
  void checkGenerators();

 private:
  // How many calls of checkGenerators() are left until a part is looked at; 0 if it is not to be.
  using Countdown = int;

  void parameterChanged(std::size_t part, const Parameter& parameter, const Client* by) override;
  void soundChanged(std::size_t part) override { checks_[part] = 0; }

  void relinkParts();
  void explainYielding(const std::vector<SampleSetPointer>& sets);

  ControlServices& services_;
  std::array<Countdown, kParts> checks_{};
  std::array<char, 2> queues_{};  // owners of the worker's jobs: listing, refreshing
  bool isListing_ = false;
  bool isListOutdated_ = false;
  bool isRefreshing_ = false;
  bool hasExplainedYielding_ = false;
};

}  // namespace descant
