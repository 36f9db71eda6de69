// The effects of events, in lanes. Each runs only if a voice of the block has its key.
#include "dsp/decibels.h"
#include "engine/events/simd/event_block.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {
namespace {

struct Formant {
  float hertz, decibels, q;
};

// By Vowel.
constexpr Formant kFormantTable[][kFormants] = {
    {{660, 0, 8}, {1120, -6, 9}, {2750, -23, 12}, {3000, -24, 13}, {3350, -38, 14}},
    {{440, 0, 7}, {1800, -14, 8}, {2700, -18, 10}, {3000, -20, 12}, {3300, -20, 12}},
    {{270, 0, 4}, {1850, -24, 9}, {2900, -24, 10}, {3350, -36, 12}, {3590, -36, 12}},
    {{430, 0, 4}, {820, -10, 8}, {2700, -26, 10}, {3000, -22, 12}, {3300, -34, 12}},
    {{370, 0, 4}, {630, -20, 6}, {2750, -23, 10}, {3000, -30, 12}, {3400, -34, 12}},
};

constexpr float kMostQ = 1000;
constexpr float kShortestFall = 0.001F;  // seconds

// One side of a state-variable filter, as in voice/filters/simd/svf.h, but steady for a pass.
class EventFilter {
 public:
  HWY_INLINE EventFilter() {}  // NOLINT(modernize-use-equals-default): g++ needs the target
  HWY_INLINE EventFilter(const Block& block, const IntegratorRows& rows, Vector hertz, Vector q)
      : damping(all(1) / q), band_(block.load(rows.band)), low_(block.load(rows.low)) {
    const Vector angle = clamp(hertz, 20, 0.499F * block.pass.rate) * all(0.5F / block.rate);
    tangent_ = sine(angle) / sine(all(0.25F) - angle);
    scale_ = all(1) / hn::MulAdd(tangent_, tangent_ + damping, all(1));
  }

  HWY_INLINE void take(Vector x) {
    band = hn::MulAdd(tangent_, x - low_, band_) * scale_;
    low = hn::MulAdd(tangent_, band, low_);
    band_ = band + band - band_;
    low_ = low + low - low_;
  }

  HWY_INLINE void keep(const Block& block, IntegratorRows& rows) const {
    block.store(rows.band, band_);
    block.store(rows.low, low_);
  }

  Vector damping;
  Vector band, low;  // the band peaks at a gain of Q

 private:
  Vector band_, low_, tangent_, scale_;
};

// `output` takes the input and the filter.
template <class Output>
HWY_INLINE void runEventFilter(const EventBlock& events, EventKey cutoff, Vector q,
                               IntegratorRows (&rows)[2], Output output) {
  for (std::size_t side = 0; side < 2; ++side) {
    EventFilter filter(events.block, rows[side], events.value(cutoff, 0, 1e6F), q);
    const auto lanes =
        cutoff == EventKey::BandCutoff ? events.aboveZeroIn(cutoff) : events.givenIn(cutoff);
    events.process(side, lanes, [&](Vector x) HWY_ATTR {
      filter.take(x);
      return output(x, filter);
    });
    filter.keep(events.block, rows[side]);
  }
}

HWY_INLINE Vector qOf(const EventBlock& events, EventKey key) {
  return hn::Min(exp2(events.value(key, -4, 10)), all(kMostQ));
}

void runVowel(const EventBlock& events) {
  const Vector resonance = events.value(EventKey::VowelResonance, 0, 1);
  const Vector angle = hn::MulAdd(resonance, all(3), all(1)) * all(1.F / 16);  // cycles
  const Vector dry = sine(all(0.25F) - angle) * all(0.25F);
  const Vector wet = hn::MulAdd(resonance, all(150), all(50)) * sine(angle) * all(0.25F);
  for (std::size_t side = 0; side < 2; ++side) {
    EventFilter filters[kFormants];
    Vector gains[kFormants];
    for (std::size_t n = 0; n < kFormants; ++n) {
      const auto column = [&](float Formant::*field) HWY_ATTR {
        return events.gather(1, [&](const EventSettings& event, double) {
          return kFormantTable[static_cast<std::size_t>(event.vowel)][n].*field;
        });
      };
      filters[n] = {events.block, events.rows.formants[n][side], column(&Formant::hertz),
                    column(&Formant::q) * hn::MulAdd(resonance, all(4), all(1))};
      gains[n] =
          wet * filters[n].damping * exp2(column(&Formant::decibels) * all(kOctavesPerDecibel));
    }
    events.process(side, events.givenIn(EventKey::VowelResonance), [&](Vector x) HWY_ATTR {
      Vector sum = x * dry;
      for (std::size_t n = 0; n < kFormants; ++n) {
        filters[n].take(x);
        sum = hn::MulAdd(filters[n].band, gains[n], sum);
      }
      return sum;
    });
    for (std::size_t n = 0; n < kFormants; ++n) {
      filters[n].keep(events.block, events.rows.formants[n][side]);
    }
  }
}

void runShape(const EventBlock& events) {
  const Vector shape = events.value(EventKey::Shape, -0.99F, 0.9999F);
  const Vector k = (shape + shape) / (all(1) - shape);
  for (std::size_t side = 0; side < 2; ++side) {
    events.process(side, events.givenIn(EventKey::Shape), [&](Vector x) HWY_ATTR {
      return hn::MulAdd(k, x, x) /
             hn::Max(hn::MulAdd(k, hn::Abs(x), all(1)), all(1) + hn::Min(k, all(0)));
    });
  }
}

void runHighpass(const EventBlock& events) {
  runEventFilter(events, EventKey::HighCutoff, qOf(events, EventKey::HighQ), events.rows.highpass,
                 [](Vector x, const EventFilter& filter) HWY_ATTR {
                   return hn::NegMulAdd(filter.damping, filter.band, x - filter.low);
                 });
}

void runBandpass(const EventBlock& events) {
  const Vector isFlat =
      events.gather(0, [](const EventSettings& event, double) { return event.isBandpassFlat; });
  const Vector q = events.value(EventKey::BandQ, 1, kMostQ);
  const Vector gain = lerp(all(1), all(1) / q, isFlat);
  runEventFilter(events, EventKey::BandCutoff, q, events.rows.bandpass,
                 [&](Vector, const EventFilter& filter) HWY_ATTR { return filter.band * gain; });
}

void runLowpass(const EventBlock& events) {
  runEventFilter(events, EventKey::LowCutoff, qOf(events, EventKey::LowQ), events.rows.lowpass,
                 [](Vector, const EventFilter& filter) HWY_ATTR { return filter.low; });
}

void runCrush(const EventBlock& events) {
  const Vector levels = exp2(events.value(EventKey::Crush, 0, 24) - all(1));
  const Vector step = all(1) / levels;
  for (std::size_t side = 0; side < 2; ++side) {
    events.process(side, events.aboveZeroIn(EventKey::Crush),
                   [&](Vector x) HWY_ATTR { return hn::Round(x * levels) * step; });
  }
}

void runCoarse(const EventBlock& events) {
  const Block& block = events.block;
  const Vector length =
      events.value(EventKey::Coarse, 1, 1e6F) * all(static_cast<float>(block.oversample));
  Vector left = all(0);
  for (std::size_t side = 0; side < 2; ++side) {
    Vector held = block.load(events.rows.held[side]);
    left = hn::Min(block.load(events.rows.holdLeft), length);
    events.process(side, events.givenIn(EventKey::Coarse), [&](Vector x) HWY_ATTR {
      const auto isDue = left <= all(0);
      held = hn::IfThenElse(isDue, x, held);
      left += hn::IfThenElseZero(isDue, length) - all(1);
      return held;
    });
    block.store(events.rows.held[side], held);
  }
  block.store(events.rows.holdLeft, left);
}

// Lines: up to 1 at `risen`, and down to 0 at `fallen`. Seconds of the event.
HWY_INLINE void runTrapezoid(const EventBlock& events, EventKey key, Vector risen, Vector fall,
                             Vector fallen) {
  const Vector age = events.gather(0, [](const EventSettings&, double seconds) { return seconds; });
  const Vector rising = all(1) / hn::Max(risen, all(1e-9F));
  const Vector falling = all(1) / hn::Max(fall, all(kShortestFall));
  const Vector toTop = risen - age, toEnd = fallen - age;
  events.shape(events.givenIn(key), [&](Vector time) HWY_ATTR {
    return clamp(hn::Min(hn::NegMulAdd(toTop - time, rising, all(1)), (toEnd - time) * falling), 0,
                 1);
  });
}

void runEventEnvelope(const EventBlock& events) {
  const Vector attack = events.value(EventKey::Attack, 0, 1e9F);
  const Vector release = events.value(EventKey::Release, kShortestFall, 1e9F);
  runTrapezoid(events, EventKey::Attack, attack, release,
               attack + events.value(EventKey::Hold, 0, 1e9F) + release);
}

void runTilt(const EventBlock& events) {
  const Vector length =
      events.gather(1, [](const EventSettings& event, double) { return event.seconds; });
  const Vector sloping = length * (all(1) - events.value(EventKey::Plateau, 0, 1));
  const Vector rise = sloping * events.value(EventKey::Tilt, 0, 1);
  runTrapezoid(events, EventKey::Tilt, rise, sloping - rise, length);
}

void runTremolo(const EventBlock& events) {
  const Block& block = events.block;
  const Vector hertz = events.value(EventKey::TremoloRate, -block.pass.rate, block.pass.rate);
  const Vector depth = events.value(EventKey::TremoloDepth, 0, 1) * all(0.5F);
  const Vector phase = block.load(events.rows.tremoloPhase);
  events.shape(events.givenIn(EventKey::TremoloRate), [&](Vector time) HWY_ATTR {
    const Vector cosine = sine(centred(hn::MulAdd(hertz, time, phase + all(0.25F))));
    return hn::MulAdd(depth, cosine, all(1) - depth);
  });
  const Vector seconds = all(static_cast<float>(block.frames) / block.rate);
  block.store(events.rows.tremoloPhase, centred(hn::MulAdd(hertz, seconds, phase)));
}

// Voice by voice, since each has a line of its own to read.
void runDelays(const EventBlock& events, EventKey key) {
  for (std::size_t n = 0; n < events.block.count; ++n) {
    if (!events.isGivenIn(n, key)) continue;
    const VoiceFrames voice{{events.side(0) + n, events.side(1) + n},
                            kVectorLanes,
                            events.block.frames,
                            events.block.rate};
    const float value = events.valueIn(n, key);
    if (value <= 0 && key != EventKey::PhaserRate) continue;
    auto& [pitchShifter, phaser, squiz] = events.voice(n).key.extras->delays;
    if (key == EventKey::PitchShift && pitchShifter) pitchShifter->process(voice, value);
    if (key == EventKey::Squiz && squiz) squiz->process(voice, value);
    if (key == EventKey::PhaserRate && phaser) {
      phaser->process(voice, value, events.valueIn(n, EventKey::PhaserDepth));
    }
  }
}

}  // namespace

void runEventEffects(const EventBlock& events) {
  if (events.isGivenInAny(EventKey::VowelResonance)) runVowel(events);
  if (events.isGivenInAny(EventKey::Shape)) runShape(events);
  if (events.isGivenInAny(EventKey::HighCutoff)) runHighpass(events);
  if (events.isGivenInAny(EventKey::BandCutoff)) runBandpass(events);
  if (events.isGivenInAny(EventKey::Crush)) runCrush(events);
  if (events.isGivenInAny(EventKey::Coarse)) runCoarse(events);
  if (events.isGivenInAny(EventKey::LowCutoff)) runLowpass(events);
  if (events.isGivenInAny(EventKey::PitchShift)) runDelays(events, EventKey::PitchShift);
  if (events.isGivenInAny(EventKey::Attack)) runEventEnvelope(events);
  if (events.isGivenInAny(EventKey::Tilt)) runTilt(events);
  if (events.isGivenInAny(EventKey::TremoloRate)) runTremolo(events);
  if (events.isGivenInAny(EventKey::PhaserRate)) runDelays(events, EventKey::PhaserRate);
  if (events.isGivenInAny(EventKey::Squiz)) runDelays(events, EventKey::Squiz);
}

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
