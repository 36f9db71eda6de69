// Plays every ```score block of the manual.
#include "audio/bare_voice.h"
#include "protocol/text/text.h"

namespace descant::test {
namespace {

std::vector<std::string> examplesOf(const std::string& page) {
  const std::string text = readFile(DESCANT_SOURCE_DIR "/docs/" + page, 1 << 20);
  const std::string opening = "```score\n";
  std::vector<std::string> examples;
  for (std::size_t at = 0; (at = text.find(opening, at)) != std::string::npos;) {
    at += opening.size();
    examples.push_back(text.substr(at, text.find("```", at) - at));
  }
  return examples;
}

std::vector<std::string> linesOf(const std::string& text) {
  std::istringstream in(text);
  std::vector<std::string> lines;
  for (std::string line; std::getline(in, line);) lines.push_back(line);
  return lines;
}

TEST(Manual, EveryExampleSounds) {
  for (const char* page : {"getting-started.md", "docks.md", "midi.md", "mixer.md", "time.md"}) {
    const std::vector<std::string> examples = examplesOf(page);
    EXPECT_FALSE(examples.empty()) << page;
    for (const std::string& example : examples) {
      EXPECT_GT(measure::peak(render(example, {.duration = 1}).left), 0.03) << example;
    }
  }
}

TEST(Manual, EveryDockMessageOfTheExamplesIsHeard) {
  for (const std::string& example : examplesOf("docks.md")) {
    const Rendering whole = render(example, {.duration = 1.5});
    for (const std::string& line : linesOf(example)) {
      if (line.find("/dock/") == std::string::npos) continue;
      std::string rest = example;
      rest.erase(rest.find(line), line.size());
      const Rendering without = render(rest, {.duration = 1.5, .allowsErrors = true});
      EXPECT_GT(measure::largestDifference(whole.left, without.left), 0.01) << line;
    }
  }
}

}  // namespace
}  // namespace descant::test
