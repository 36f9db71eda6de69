// The 16 parts, and the pools of voices, batches and instruments that they draw on. Audio thread.
//
// A part is rendered only as far as something needs it, so an event cuts the tick of its own part
// and of no other.
#pragma once

#include "engine/parts/span_jobs.h"
#include "engine/parts/voice_stealer.h"

namespace descant {

class Parts {
 public:
  Parts(const EngineSettings& settings, MixBuffers& buffers);

  const Timing& timing() const { return resources_.timing; }
  Frame tickStart() const { return resources_.beat.frame; }
  std::size_t voices() const { return resources_.voices; }
  bool isSilent() const { return busy_ == 0; }  // and untouched since the last tick

  const Beat& beat() const { return resources_.beat; }
  void keepResident() { resources_.keepResident(); }
  CombLines& combLines() { return resources_.combLines; }
  RenderThreads& threads() { return threads_; }

  // As Beat has them.
  void setTempo(float tempo, float speed) {
    resources_.beat.tempo = tempo;
    resources_.beat.speed = speed;
  }
  void jumpToBeat(double position, Frame now);
  void setControlBus(const SetControlBus& change, Frame now);
  // It is not heard yet, so this cuts no tick.
  void install(std::size_t n, const InstallOrbitEffect& made) {
    parts_[n]->orbit().install(made.kind, *made.effect);
  }
  // A dropout has lost these frames before this tick. What has a time keeps it.
  void skip(Frame frames);
  // How far the frames of commands are ahead of the engine's own.
  Frame skipped() const { return skipped_; }

  // Rendered up to `now`, which lies in this tick.
  Part& part(std::size_t n, Frame now);
  const Part& peek(std::size_t n) const { return *parts_[n]; }  // without rendering it

  // The new note always sounds: at the limit, another gives way.
  void play(std::size_t n, const NoteStart& start, Frame now);
  // Plays the arpeggiators' steps before that frame.
  void arpeggiateTo(Frame end) {
    if (arpeggiating_ != 0) playSteps(end);
  }
  void load(std::size_t n, const LoadPatch& sound, Frame now);
  // One of mixer/... of part `n`.
  void setMixerParameter(std::size_t n, const SetParameter& change, Frame now);
  // As VoiceStealer::steal.
  std::size_t steal(std::size_t count, Frame now);

  // Renders the rest of this tick, and moves on to the next.
  void finishTick();

 private:
  void renderAllTo(Frame now);
  void renderAllToTickEnd();
  bool shareSpans(unsigned sounding);
  void keepToVoiceLimit();
  void makeRoomForLane(Frame now);
  void makeRoomForNotePatch(Frame now);
  void press(std::size_t n, const NoteStart& start, Frame now);
  void playOrWait(std::size_t n, const NoteStart& start, Frame now);
  void playSteps(Frame end);
  void playWaitingNotes(std::size_t n);
  void checkCounts() const;
  std::bitset<kParts> audible() const { return ~muted_ & (soloed_.any() ? soloed_ : ~soloed_); }

  Resources resources_;
  const Patch initial_{Sound()};
  Pool<VoiceBatch> spareBatches_;
  Pool<Instrument> instruments_;
  std::vector<std::unique_ptr<Part>> parts_;
  VoiceStealer stealer_{parts_, resources_.laneLimit};
  RenderThreads threads_;
  SpanJobs jobs_{resources_};
  unsigned busy_ = 0;           // bit n: part n may have something to play
  unsigned arpeggiating_ = 0;   // bit n: its arpeggiator may hold keys
  Frame overLimitAt_ = kNever;  // room is made for all the notes of one frame together
  Frame skipped_ = 0;
  std::bitset<kParts> muted_, soloed_;
};

}  // namespace descant
