// A part's present sound, and the earlier ones that still ring. Audio thread.
#pragma once

#include <vector>

#include "engine/parts/instrument.h"

namespace descant {

class InstrumentStack {
 public:
  InstrumentStack(Pool<Instrument>& pool, const ControllerState& controllers);

  Instrument& current() const { return *instruments_.back(); }
  std::span<Instrument* const> all() const { return instruments_; }  // oldest first
  bool isSilent() const { return instruments_.size() == 1 && current().isSilent(); }

  // An instrument must be available.
  void load(const LoadPatch& sound);

  // Makes room in the pool: soon by a fade, or at once. There must be an earlier sound.
  void fadeOutOldest(Frame now);
  void dropOldest();

  // As Instrument's. Between the two, those that take part are awake.
  void beginSpan(Span span);
  void finishSpan(ChannelStrip& strip, bool keepsCurrentAwake);
  // For all of them, and those to come.
  void useInserts(bool usesInserts);

  template <class Function>
  void forEachBatch(Function function) const {
    for (Instrument* instrument : instruments_) instrument->forEachBatch(function);
  }

  // `function` takes a VoiceBatch and a Lane, and must not remove a voice.
  template <class Function>
  void forEachVoice(Function function) const {
    forEachBatch([&](VoiceBatch& batch) {
      for (std::size_t n = 0; n < batch.voices().size(); ++n) function(batch, batch.voices()[n]);
    });
  }

 private:
  void dropSilent(std::size_t among);
  void boundTails();

  Pool<Instrument>& pool_;
  const ControllerState& controllers_;
  std::vector<Instrument*> instruments_;
  bool usesInserts_ = true;
};

}  // namespace descant
