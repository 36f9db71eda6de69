// Chooses who gives way when voices, lanes or batches run out. Audio thread. Every part must have
// been rendered up to `now`.
#pragma once

#include "engine/parts/part.h"

namespace descant {

class VoiceStealer {
 public:
  VoiceStealer(const std::vector<std::unique_ptr<Part>>& parts, std::size_t laneLimit)
      : parts_(parts), candidates_(laneLimit) {}

  // Fades out the voices that will be missed least. Returns how many there were.
  std::size_t steal(std::size_t count, Frame now);
  // Frees lanes at once: cuts off the fading voices that are nearest to silence.
  void cutFaintest();
  // Fades out note patches until fewer than kMaxNotePatches are sounding.
  void limitNotePatches(Frame now);
  // Frees a batch at once: cuts off one whose voices are all fading out.
  void cutFadingBatch(Frame now);

 private:
  struct Candidate {
    std::uint64_t priority;
    VoiceBatch* batch;
    Lane lane;
  };

  VoiceBatch* notePatchOverLimit(Frame now) const;

  const std::vector<std::unique_ptr<Part>>& parts_;
  std::vector<Candidate> candidates_;
};

}  // namespace descant
