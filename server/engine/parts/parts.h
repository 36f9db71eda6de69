#pragma once

#include <memory>
#include <vector>

#include "engine/parts/part.h"

namespace descant {

// The parts, and the voices, batches and instruments that they compete for. Audio thread.
//
// A part is rendered only as far as something needs it, so an event cuts the tick of its own part
// and of no other.
class Parts {
 public:
  explicit Parts(const EngineSettings& settings);

  const Timing& timing() const { return resources_.timing; }
  Frame tickStart() const { return resources_.beat.frame; }
  std::size_t voices() const { return resources_.voices; }
  bool isSilent() const { return busy_ == 0; }  // and untouched since the last tick
  void setTempo(float bpm) { resources_.beat.tempo = bpm; }
  void followBeat(double position, Frame now);
  // A dropout has lost these frames before this tick. What has a time keeps it.
  void skip(Frame frames);
  // How far the frames of commands are ahead of the engine's own.
  Frame skipped() const { return skipped_; }

  // Rendered up to `now`, which lies in this tick.
  Part& part(std::size_t n, Frame now);
  const Part& peek(std::size_t n) const { return *parts_[n]; }  // without rendering it

  // The new note always sounds: at the limit, another gives way.
  void play(std::size_t n, const NoteStart& start, Frame now);
  void load(std::size_t n, const LoadPatch& sound, Frame now);

  // Fades out the voices that will be missed least. Returns how many there were.
  std::size_t steal(std::size_t count, Frame now);

  // Moves on to the next tick.
  void finishTick(StereoTick& out);

 private:
  struct Candidate {
    std::uint64_t priority;
    VoiceBatch* batch;
    Lane lane;
  };

  void renderAllTo(Frame now);
  void keepToLimit();
  void freeLanes(Frame now);
  void makeRoomForNotePatch(Frame now);
  VoiceBatch* notePatchOverLimit(Frame now);
  void dropFadingBatch(Frame now);

  Resources resources_;
  const Patch initial_{Sound()};
  Pool<VoiceBatch> spareBatches_;
  Pool<Instrument> instruments_;
  std::vector<std::unique_ptr<Part>> parts_;
  unsigned busy_ = 0;           // bit n: part n may have something to play
  Frame overLimitAt_ = kNever;  // all the notes of one frame are made room for in one go
  Frame skipped_ = 0;
  std::vector<Candidate> candidates_;
  StereoTick mix_;
};

}  // namespace descant
