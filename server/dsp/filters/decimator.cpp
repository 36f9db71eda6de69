#include "dsp/filters/decimator.h"

namespace descant {
namespace {

// The squared pole radii of the elliptic half-band filter of order 17 whose passband ends at 0.45
// of the output rate, in rising order. The two chains take them in turn.
constexpr std::array<std::array<float, 2>, 4> kHalfBand{{{0.0358327898F, 0.134090147F},
                                                         {0.272040152F, 0.424324882F},
                                                         {0.572057208F, 0.706292152F},
                                                         {0.827124769F, 0.941503097F}}};

}  // namespace

void Decimator::process(const float* in, float* out, std::size_t outFrames) {
  static_assert(kHalfBand.size() == kStages);
  auto state = state_;  // a copy stays in registers
  for (std::size_t i = 0; i < outFrames; ++i) {
    std::array<float, 2> chains{in[2 * i + 1], in[2 * i]};
#pragma GCC unroll 4
    for (std::size_t stage = 0; stage < kStages; ++stage) {
      for (std::size_t k = 0; k < 2; ++k) {
        const float next =
            kHalfBand[stage][k] * (chains[k] - state[stage + 1][k]) + state[stage][k];
        state[stage][k] = chains[k];
        chains[k] = next;
      }
    }
    state[kStages] = chains;
    out[i] += 0.5F * (chains[0] + chains[1]);
  }
  state_ = state;
}

}  // namespace descant
