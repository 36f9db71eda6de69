// The resonances of a tenor's five vowels, as the literature on the singing voice gives them.
#pragma once

#include <array>

namespace descant {

inline constexpr std::size_t kVowels = 5;  // a, e, i, o, u
inline constexpr std::size_t kVowelFormants = 4;

struct VowelFormant {
  std::array<float, kVowels> hertz, decibels;
  float q;
};

inline constexpr std::array<VowelFormant, kVowelFormants> kTenor{{
    {{650, 400, 290, 400, 350}, {0, 0, 0, 0, 0}, 5},
    {{1080, 1700, 1870, 800, 600}, {-6, -14, -15, -10, -20}, 10},
    {{2650, 2600, 2800, 2600, 2700}, {-7, -12, -18, -12, -17}, 20},
    {{2900, 3200, 3250, 2800, 2900}, {-8, -14, -20, -12, -14}, 22},
}};

}  // namespace descant
