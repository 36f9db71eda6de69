// Helpers for the tests of bad input.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <random>
#include <string>
#include <string_view>

#include "protocol/bad_input.h"
#include "protocol/osc/osc_message.h"

namespace descant {

// What the action throws as BadInput.
template <class Action>
std::string refusal(Action action) {
  try {
    action();
  } catch (const BadInput& error) {
    return error.what();
  }
  return "(accepted)";
}

#define EXPECT_REFUSED(expression, cause) \
  EXPECT_PRED_FORMAT2(testing::IsSubstring, cause, refusal([&] { (void)(expression); }))

// Public test files, which lie beside the checkout where they are present at all.
inline std::filesystem::path publicData(std::string_view name) {
  return std::filesystem::path(DESCANT_SOURCE_DIR) / "../shared/data" / name;
}

// ASCII or Latin-1 text in UTF-16 or UTF-32.
inline std::string widened(std::string_view text, std::size_t width, bool isBigEndian) {
  std::string wide(text.size() * width, '\0');
  for (std::size_t i = 0; i < text.size(); ++i) {
    wide[i * width + (isBigEndian ? width - 1 : 0)] = text[i];
  }
  return wide;
}

// Seeded input for the tests of properties.
class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}

  std::size_t below(std::size_t limit) { return engine_() % limit; }

  std::string text(std::string_view alphabet, std::size_t maxSize) {
    std::string result(below(maxSize + 1), ' ');
    for (char& letter : result) letter = alphabet[below(alphabet.size())];
    return result;
  }

  OscValue value() {
    const auto whole = static_cast<std::int32_t>(engine_());
    const std::string letters = text("ab1.-# \"\\\n\xC0\xDB\xC3\xA9", 9);
    const std::vector<OscValue> values = {OscNil{},
                                          whole,
                                          std::int64_t{whole} * 1000003,
                                          static_cast<float>(whole) / 977,
                                          whole / 977.0,
                                          whole > 0,
                                          letters,
                                          OscBlob(letters.begin(), letters.end()),
                                          OscMidi{0, 0x90, 60, 100}};
    return values[below(values.size())];
  }

  OscMessage message() {
    OscMessage result{"/" + text("abc/1", 9), {}};
    for (std::size_t left = below(6); left > 0; --left) result.arguments.push_back(value());
    return result;
  }

 private:
  std::mt19937 engine_;
};

}  // namespace descant
