#include "engine/modulation/envelope.h"

#include <algorithm>
#include <cmath>

namespace descant {
namespace {

constexpr float kEndless = 1e30F;
constexpr float kShortestLoop = 0.01F;  // frames

class StageWalker {
 public:
  StageWalker(Lane lane, std::size_t envelope, const ParameterSet& parameters, float rate)
      : lane_(lane),
        envelope_(envelope),
        parameters_(parameters),
        rate_(rate),
        rows_(lane.rows().envelopes[envelope]) {}

  void run() {
    float& elapsed = rows_.elapsed[lane_.index];
    while (elapsed >= rows_.length[lane_.index]) {
      elapsed -= rows_.length[lane_.index];
      leave(static_cast<int>(rows_.stage[lane_.index]));
    }
  }

 private:
  float read(ParamId id) const {
    return parameters_.isLive(id) ? lane_.group->parameters[id].value[lane_.index]
                                  : parameters_.value(id);
  }

  float framesOf(int segment) const {
    return read(param::segment<"time">(envelope_, segment)) * rate_;
  }

  void enter(int next, float length, float level, float curve = 1) {
    const std::size_t i = lane_.index;
    rows_.stage[i] = static_cast<float>(next);
    rows_.length[i] = length;
    rows_.pace[i] = length == kEndless ? 0 : 1 / std::max(length, kShortestStage);
    rows_.from[i] = rows_.to[i];
    rows_.to[i] = level;
    rows_.curve[i] = curve;
    rows_.wobble[i] = 0;
  }

  void enterSegment(int n) {
    enter(n, framesOf(n), read(param::segment<"level">(envelope_, n)),
          read(param::segment<"rate">(envelope_, n)));
    rows_.wobble[lane_.index] = read(param::segment<"wobble">(envelope_, n));
    rows_.cycles[lane_.index] = read(param::segment<"cycles">(envelope_, n));
  }

  void leave(int current) {
    if (current != stage::kRelease) return leaveSegment(current);
    raise(VoiceEnding::HasEnded);
    enter(stage::kDone, kEndless, 0);
  }

  void leaveSegment(int n) {
    const int last = parameters_.as<int>(param::env<"segments">(envelope_)) - 1;
    const int loopStart = parameters_.as<int>(param::env<"loop/start">(envelope_)) - 1;
    const int loopEnd = std::min(parameters_.as<int>(param::env<"loop/end">(envelope_)) - 1, last);
    if (n == loopEnd && takeLoop(loopStart, loopEnd)) return enterSegment(loopStart);
    if (n < last) return enterSegment(n + 1);

    const float level = rows_.to[lane_.index];
    enter(stage::kHold + n, kEndless, level);
    const auto flags = parameters_.flags(param::segment<"level">(envelope_, n));
    if (level == 0 && (flags & (ParameterSet::Docked | ParameterSet::Gliding)) == 0) {
      raise(VoiceEnding::HasEnded);
    } else if (playsOneShot(parameters_) || isReleased()) {
      raise(VoiceEnding::OneShotEnded);
    }
  }

  // Skips any whole passes that fit in the frames left over, so the work is bounded.
  bool takeLoop(int start, int end) {
    const float count = parameters_.value(param::env<"loop/count">(envelope_));
    float& taken = rows_.loops[lane_.index];
    if (count < 0 ? isReleased() : taken >= count) return false;
    float length = 0;
    for (int n = start; n <= end; ++n) length += framesOf(n);
    if (length < kShortestLoop) return false;
    float& elapsed = rows_.elapsed[lane_.index];
    const float whole = std::floor(elapsed / length);
    const float skipped = count < 0 ? whole : std::min(whole, count - taken - 1);
    elapsed = skipped == whole ? std::fmod(elapsed, length) : elapsed - skipped * length;
    taken += skipped + 1;
    return true;
  }

  // A one-shot runs on after its release, and has to end whatever becomes of its parameters.
  bool isReleased() const {
    return envelope_ == 0 && lane_.voice().status == VoiceStatus::Released;
  }

  void raise(VoiceEnding ending) const {
    if (envelope_ == 0) lane_.voice().ending = ending;
  }

  Lane lane_;
  std::size_t envelope_;
  const ParameterSet& parameters_;
  float rate_;
  EnvelopeRows& rows_;
};

}  // namespace

void finishStages(Lane lane, std::size_t envelope, const ParameterSet& parameters, float rate) {
  StageWalker(lane, envelope, parameters, rate).run();
}

bool playsOneShot(const ParameterSet& parameters) {
  return parameters.as<bool>(param::voice<"one_shot">()) &&
         parameters.value(param::env<"loop/count">(0)) >= 0;
}

}  // namespace descant
