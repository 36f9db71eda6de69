#include "engine/generators/dx7/dx7_laws.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace descant::dx7 {
namespace {

constexpr std::uint8_t kLowLevels[] = {0,  5,  9,  13, 17, 20, 23, 25, 27, 29, 31,
                                       33, 35, 37, 39, 41, 42, 43, 45, 46, 48};

constexpr std::uint8_t kScalingCurve[] = {0,  1,   2,   3,   4,   5,   6,   7,   8,   9,   11,
                                          14, 16,  19,  23,  27,  33,  39,  47,  56,  66,  80,
                                          94, 110, 126, 142, 158, 174, 190, 206, 222, 238, 250};

constexpr std::int16_t kVelocityCurve[] = {
    -239, -169, -153, -142, -133, -125, -118, -113, -107, -101, -97, -91, -87, -83, -79, -76,
    -73,  -69,  -66,  -65,  -61,  -58,  -55,  -53,  -50,  -49,  -45, -43, -41, -39, -37, -34,
    -33,  -30,  -28,  -25,  -23,  -21,  -19,  -17,  -15,  -14,  -12, -10, -9,  -7,  -6,  -4,
    -2,   -1,   1,    2,    3,    4,    5,    7,    7,    9,    10,  11,  12,  13,  14,  15};

constexpr std::uint16_t kHoldMilliseconds[] = {
    40000, 40000, 32000, 32000, 27000, 23000, 22500, 20000, 16000, 16000, 13250, 11500, 11400,
    10000, 9500,  8000,  7000,  6500,  5750,  5000,  5000,  4000,  3300,  3300,  2850,  2500,
    2500,  2000,  2000,  1700,  1400,  1400,  1250,  1100,  1000,  850,   710,   700,   625,
    625,   500,   420,   400,   350,   320,   300,   250,   210,   210,   175,   150,   150,
    125,   125,   100,   90,    90,    78,    65,    61,    51,    45,    43,    41,    32,
    31,    28,    26,    21,    19,    19,    16,    13,    13,    12,    10,    10};

// In 32nds of an octave, for the levels below 18 and from 86.
constexpr std::int16_t kLowPitches[] = {-128, -116, -104, -95, -85, -76, -68, -61, -56,
                                        -52,  -49,  -46,  -43, -41, -39, -37, -35, -33};
constexpr std::int16_t kHighPitches[] = {38, 40, 43, 46, 49, 53, 58, 65, 73, 82, 92, 103, 115, 127};

constexpr std::uint8_t kPitchRates[] = {
    1,   2,   3,   3,   4,   4,   5,   5,   6,   6,   7,   7,   8,   8,   9,   9,   10,
    10,  11,  11,  12,  12,  13,  13,  14,  14,  15,  16,  16,  17,  18,  18,  19,  20,
    21,  22,  23,  24,  25,  26,  27,  28,  30,  31,  33,  34,  36,  37,  38,  39,  41,
    42,  44,  46,  47,  49,  51,  53,  54,  56,  58,  60,  62,  64,  66,  68,  70,  72,
    74,  76,  79,  82,  85,  88,  91,  94,  98,  102, 106, 110, 115, 120, 125, 130, 135,
    141, 147, 153, 159, 165, 171, 178, 185, 193, 202, 211, 232, 243, 254, 255};

static_assert(std::size(kScalingCurve) == 33 && std::size(kVelocityCurve) == 64 &&
              std::size(kHoldMilliseconds) == 77 && std::size(kPitchRates) == 100);

int toByte(int value) { return 165 * value / 64; }

}  // namespace

float scaledLevel(float level) {
  if (level >= 20) return level + 28;
  const int whole = static_cast<int>(level);
  return std::lerp(static_cast<float>(kLowLevels[whole]), static_cast<float>(kLowLevels[whole + 1]),
                   level - static_cast<float>(whole));
}

int levelScaling(int distance, int depth, int curve) {
  const int groups = (std::abs(distance) + 1) / 3;
  const int size = curve == 0 || curve == 3
                       ? 329 * depth * groups / 4096
                       : 329 * depth * kScalingCurve[std::min(groups, 32)] / 32768;
  return curve < 2 ? -size : size;
}

int velocitySteps(int velocity, int sensitivity) {
  return 16 * ((sensitivity * kVelocityCurve[velocity / 2] + 7) >> 3);
}

int rateScaling(int key, int sensitivity) {
  return sensitivity * std::clamp(key / 3 - 7, 0, 31) / 8;
}

float stageOffset(int level) {
  return 64 * std::floor(scaledLevel(static_cast<float>(level)) / 2) - 4256;
}

float stepsASecond(int rate, int scaling) {
  const int q = std::min(63, 41 * rate / 64 + scaling);
  return 2.69165F * static_cast<float>((4 + q % 4) << (q / 4));
}

float holdSeconds(int rate, int scaling, bool isDelay) {
  const int index = std::min(99, rate + scaling);
  if (index >= 77) return 0.4535e-3F * static_cast<float>(99 - index);
  return static_cast<float>(kHoldMilliseconds[index]) / (isDelay ? 20000.F : 1000.F);
}

float detuneStep(float keyHertz) {
  const float octaves = std::log2(std::max(keyHertz, 1.F));
  return 0.0209F / 7 * octaves * std::exp(-0.396F * octaves);
}

float pitchOctaves(int level) {
  const int steps = level < 18   ? kLowPitches[level]
                    : level > 85 ? kHighPitches[level - 86]
                                 : level - 50;
  return static_cast<float>(steps) / 32;
}

float pitchOctavesASecond(int rate) { return static_cast<float>(kPitchRates[rate]) / 21.3F; }

float lfoDepth(int depth) { return static_cast<float>(toByte(depth)) / 256; }

float lfoHertz(int speed) {
  const int byte = std::max(1, toByte(speed));
  return 0.005869F * static_cast<float>(byte * (11 + std::max(0, (byte - 160) / 4)));
}

float lfoFade(int delay, float seconds) {
  if (delay == 0) return 1;
  const int n = 99 - delay;
  const int pace = (16 + n % 16) << (1 + n / 16);
  const int risingPace = 128 * std::max(1, pace / 128);
  return std::clamp(
      (seconds / 85.25F - 1 / static_cast<float>(pace)) * static_cast<float>(risingPace), 0.F, 1.F);
}

float vibratoOctaves(int sensitivity) {
  constexpr float kReaches[] = {0, 10, 20, 33, 55, 92, 153, 255};
  return kReaches[sensitivity] / 256;
}

float tremoloShare(int sensitivity) {
  constexpr float kShares[] = {0, 0.2588F, 0.4275F, 1};
  return kShares[sensitivity];
}

}  // namespace descant::dx7
