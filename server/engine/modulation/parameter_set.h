// The parameter values of one batch, and which of them are live: docked, overridden by a note,
// gliding or being smoothed. Only those are worked out for each lane. Audio thread.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "engine/patch/patch.h"
#include "engine/time/glide.h"

namespace descant {

class ParameterSet {
 public:
  enum Flag : std::uint8_t {
    Docked = 1,
    Overridden = 2,  // by some note
    Gliding = 4,
    Lagging = 8,   // a jump is being smoothed: each lane has an offset, its lag, that decays
    Stepped = 16,  // it has just jumped, and the next priming pass works out the lags
    InRows = 32,   // the lanes' rows have had its value
  };

  void reset(const Patch& patch);

  // `value` is in real units. A continuous parameter steps or glides; any other just changes.
  void set(ParamId id, float value, Frame now, Frame glide, Frame smoothing);
  void reroute(const Routing& before, const Routing& after, Frame now, Frame smoothing);

  // Smooths a jump: lanes move from the value that they have to whatever the next pass works out.
  void step(ParamId id, Frame now, Frame smoothing);

  // Returns whether no note overrode it before.
  bool markOverridden(ParamId id);
  void clearOverrides();
  // Moves glides on by the frames that a dropout has lost.
  void skip(Frame frames);

  // Around each pass over the lanes. A priming pass is one of no length. The first returns
  // whether a parameter has become live, stopped being so, or been set while it was not.
  bool beginPass(Frame from, Frame to, const Routing& routing);
  void endPriming();
  void endPass(Frame to);

  // In internal units; see ParameterTraits.
  float value(ParamId id) const { return values_[id]; }
  template <class T>
  T as(ParamId id) const {
    return static_cast<T>(static_cast<int>(values_[id]));
  }
  std::uint8_t flags(ParamId id) const { return flags_[id]; }
  bool isLive(ParamId id) const { return flags_[id] != 0; }
  bool isAlways(ParamId id, float value) const { return !isLive(id) && values_[id] == value; }
  bool hasSteps() const { return hasSteps_; }
  bool isChanging() const { return isChanging_; }  // some base value or lag is
  float valueBeforeStep(ParamId id) const { return motions_[id].before; }
  float lagKept(ParamId id) const { return motions_[id].lagKept; }

  // Those that are live for another reason than a dock.
  std::span<const ParamId> active() const { return {active_.data(), activeCount_}; }

  // Bit n: a parameter of the envelope's stage n may change in this pass.
  unsigned changingStages(std::size_t envelope, bool isUnsettled) const {
    return (isUnsettled ? liveStages_ : movingStages_)[envelope];
  }

 private:
  static constexpr std::uint8_t kActive = Overridden | Gliding | Lagging;

  struct Motion {
    Glide glide;
    Frame lagEnd = 0;
    float lagKept = 0;  // the share of the lag that is left after this pass
    float before = 0;
  };

  void move(Frame from, Frame to);
  void activate(ParamId id, Flag flag);
  void dropIdle();
  void findStages(const Routing& routing);

  std::array<float, kSoundParams> values_{};
  std::array<std::uint8_t, kSoundParams> flags_{};
  std::array<std::uint16_t, kEnvelopes> liveStages_{}, movingStages_{};
  bool isRearranged_ = false;
  bool hasSteps_ = false;
  bool isChanging_ = false;
  std::size_t activeCount_ = 0;
  std::array<ParamId, kSoundParams> active_{};
  std::array<Motion, kSoundParams> motions_{};
};

}  // namespace descant
