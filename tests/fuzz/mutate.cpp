// A short, seeded run of every target, which needs no libFuzzer.
#include <array>
#include <cstdio>
#include <random>

#include "protocol/text/text.h"
#include "target.h"

namespace {

std::string mutated(std::string input, std::mt19937& random) {
  constexpr std::array kExtremes = {
      "\xFF\xFF\xFF\xFF", "\x7F\xFF\xFF\xFF", "1e308", "99999999999", "-", "nan", "\n", "\"", "/0"};
  for (auto edits = 1 + random() % 4; edits > 0; --edits) {
    const std::size_t at = random() % (input.size() + 1);
    const std::size_t size = 1 + random() % 8;
    const std::string_view extreme = kExtremes[random() % kExtremes.size()];
    switch (random() % 6) {
      case 0:
        input.erase(at, size);
        break;
      case 1:
        input.insert(at, input.substr(random() % (input.size() + 1), size));
        break;
      case 2:
        input.replace(at, extreme.size(), extreme);
        break;
      case 3:
        input.resize(at);
        break;
      default:
        input.replace(at, 1, 1, static_cast<char>(random() % (size < 3 ? size : 256)));
    }
  }
  return input;
}

}  // namespace

int main() {
  using namespace descant;
  std::string input;
  try {
    for (const fuzz::Target& target : fuzz::allTargets()) {
      std::mt19937 random(1);
      int accepted = 0;
      for (const std::string& seed : target.seeds) {
        target.parse(input = seed);
        for (int round = 0; round < target.rounds; ++round) {
          input = mutated(seed, random);
          // With no spare byte after it, a sanitizer sees a read past the end.
          const std::vector<char> exact(input.begin(), input.end());
          if (target.accepts({exact.data(), exact.size()})) ++accepted;
        }
      }
      std::printf("%s: %d of %zu accepted\n", std::string(target.name).c_str(), accepted,
                  target.rounds * target.seeds.size());
    }
  } catch (const std::exception& error) {
    std::printf("%s, for the input %s\n", error.what(), printable(input, 4096).c_str());
    return 1;
  }
  return 0;
}
