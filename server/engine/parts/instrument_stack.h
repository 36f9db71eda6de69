#pragma once

#include <vector>

#include "engine/parts/instrument.h"

namespace descant {

// A part's present sound, and the earlier ones that still ring. Audio thread.
class StripStack {
 public:
  StripStack(Pool<Strip>& pool, const Performance& performance);

  Strip& current() const { return *strips_.back(); }
  std::span<Strip* const> all() const { return strips_; }  // oldest first
  bool isSilent() const { return strips_.size() == 1 && current().isSilent(); }

  // A strip must be available.
  void load(const LoadPatch& sound);

  // Makes room in the pool: soon by a fade, or at once. There must be an earlier sound.
  void hushOldest(Frame now);
  void dropOldest();

  void render(Frame now, std::size_t frames, float* left, float* right);

  template <class Function>
  void forEachBank(Function function) const {
    for (Strip* strip : strips_) strip->forEachBank(function);
  }

  // `function` takes a Bank and a Lane, and must not remove a voice.
  template <class Function>
  void forEachVoice(Function function) const {
    forEachBank([&](Bank& bank) {
      for (std::size_t n = 0; n < bank.lanes().size(); ++n) function(bank, bank.lanes()[n]);
    });
  }

 private:
  void dropSilent(std::size_t among);
  void boundTails();

  Pool<Strip>& pool_;
  const Performance& performance_;
  std::vector<Strip*> strips_;
};

}  // namespace descant
