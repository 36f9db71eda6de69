#include "protocol/osc/pattern.h"

#include <algorithm>

#include "protocol/bad_input.h"

namespace descant {
namespace {

std::vector<std::string> splitAt(char separator, std::string_view text) {
  std::vector<std::string> pieces(1);
  for (const char byte : text) {
    if (byte == separator) {
      pieces.emplace_back();
    } else {
      pieces.back() += byte;
    }
  }
  return pieces;
}

// What stands between [ and ]. A minus at either end is itself.
std::bitset<256> parseByteSet(std::string_view list) {
  const bool isNegated = list.starts_with('!');
  if (isNegated) list.remove_prefix(1);
  std::bitset<256> bytes;
  while (!list.empty()) {
    const bool isRange = list.size() >= 3 && list[1] == '-';
    const unsigned first = static_cast<unsigned char>(list[0]);
    const unsigned last = static_cast<unsigned char>(list[isRange ? 2 : 0]);
    for (unsigned byte = std::min(first, last); byte <= std::max(first, last); ++byte) {
      bytes.set(byte);
    }
    list.remove_prefix(isRange ? 3 : 1);
  }
  return isNegated ? ~bytes : bytes;
}

}  // namespace

bool isPattern(std::string_view address) {
  return address.find_first_of("*?[{") != std::string_view::npos;
}

Pattern::Pattern(std::string_view pattern) {
  for (const std::string& segment : splitAt('/', pattern)) {
    segments_.push_back({compile(segment), {}});
  }
}

std::vector<Pattern::Step> Pattern::compile(std::string_view segment) {
  std::vector<Step> steps;
  for (std::size_t at = 0; at < segment.size(); ++at) {
    const char symbol = segment[at];
    const auto enclosed = [&](char closer) {
      const std::size_t start = at + 1;
      at = segment.find(closer, start);
      if (at == std::string_view::npos) {
        throw BadInput("the pattern has a {} without its {}", symbol, closer);
      }
      return segment.substr(start, at - start);
    };
    Step step{Step::Kind::OneOf};
    if (symbol == '*') {
      if (!steps.empty() && steps.back().kind == Step::Kind::AnyRun) continue;
      step.kind = Step::Kind::AnyRun;
    } else if (symbol == '{') {
      step.kind = Step::Kind::Words;
      step.words = splitAt(',', enclosed('}'));
      std::ranges::sort(step.words);
    } else if (symbol == '[') {
      step.bytes = parseByteSet(enclosed(']'));
    } else if (symbol == '?') {
      step.bytes.set();
    } else {
      step.bytes.set(static_cast<unsigned char>(symbol));
    }
    steps.push_back(std::move(step));
  }
  return steps;
}

// Carries the set of all positions that the steps so far can reach. No step moves backwards, so
// going from the last position to the first updates the set in place.
bool Pattern::run(const std::vector<Step>& steps, std::string_view text) {
  std::string reached(text.size() + 1, 0);
  reached[0] = 1;
  for (const Step& step : steps) {
    const std::size_t first = reached.find(char{1});
    if (first == std::string::npos) return false;
    for (std::size_t end = reached.size(); end-- > first;) {
      bool isReached = step.kind == Step::Kind::AnyRun;
      if (step.kind == Step::Kind::OneOf) {
        isReached = end > 0 && reached[end - 1] != 0 &&
                    step.bytes[static_cast<unsigned char>(text[end - 1])];
      } else if (step.kind == Step::Kind::Words) {
        for (std::size_t start = first; start <= end && !isReached; ++start) {
          isReached =
              reached[start] != 0 && std::binary_search(step.words.begin(), step.words.end(),
                                                        text.substr(start, end - start));
        }
      }
      reached[end] = isReached ? 1 : 0;
    }
  }
  return reached.back() != 0;
}

bool Pattern::matches(std::string_view address) const {
  if (static_cast<std::size_t>(std::ranges::count(address, '/')) + 1 != segments_.size()) {
    return false;
  }
  for (const Segment& segment : segments_) {
    const std::string_view text = address.substr(0, address.find('/'));
    address.remove_prefix(std::min(text.size() + 1, address.size()));
    const auto [verdict, isNew] = segment.verdicts.try_emplace(std::string(text), false);
    if (isNew) verdict->second = run(segment.steps, text);
    if (!verdict->second) return false;
  }
  return true;
}

}  // namespace descant
