#include "protocol/tuning/scala.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <vector>

#include "protocol/bad_input.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr int kMaxScalaCount = 1 << 20;

// The lines of a Scala file that are not comments. Old ones are in any 8-bit code page, which only
// their descriptions use.
class ScalaLines {
 public:
  ScalaLines(std::string_view bytes, std::string_view fileName)
      : text_(decodeText(bytes, fileName, StrayBytes::ReadAsLatin1)),
        rest_(text_),
        fileName_(fileName) {}
  ScalaLines(const ScalaLines&) = delete;
  ScalaLines& operator=(const ScalaLines&) = delete;

  // The next line that has more than a comment, without it. Empty at the end of the file.
  std::string_view next() {
    while (!rest_.empty()) {
      const std::string_view line = trim(takeLine(rest_));
      ++number_;
      hasPassedBlank_ = hasPassedBlank_ || line.empty();
      if (!line.empty() && !line.starts_with('!')) return trim(line.substr(0, line.find('!')));
    }
    return {};
  }

  std::string_view expect(std::string_view what) {
    const std::string_view line = next();
    if (line.empty()) throw failure(fmt::format("the file ends before {}", what));
    return line;
  }

  double number(std::string_view line, std::string_view what) const {
    std::string_view word = takeWord(line);
    // Words may follow a number, even without a blank: "701.955cents", "3/2, a fifth".
    const std::size_t lastDigit = word.find_last_of("0123456789");
    if (lastDigit != std::string_view::npos) word = word.substr(0, lastDigit + 1);
    if (const std::optional<double> value = parseNumber(word)) return *value;
    throw failure(fmt::format("{}: {}", what, whyNotANumber(word)));
  }

  int whole(std::string_view line, std::string_view what, int min, int max) const {
    const double value = number(line, what);
    if (value != std::floor(value) || value < min || value > max) {
      throw failure(
          fmt::format("{} must be a whole number from {} to {}, not {}", what, min, max, value));
    }
    return static_cast<int>(value);
  }

  int nextWhole(std::string_view what, int min, int max) {
    return whole(expect(what), what, min, max);
  }

  bool hasPassedBlank() const { return hasPassedBlank_; }

  BadInput failure(std::string_view cause) const {
    return BadInput("{}:{}: {}", fileName_, std::max(number_, 1), cause);
  }

 private:
  std::string text_;
  std::string_view rest_;
  std::string_view fileName_;
  int number_ = 0;
  bool hasPassedBlank_ = false;
};

// In semitones. A number with a point is in cents; any other is a ratio.
double parseScalaPitch(const ScalaLines& lines, std::string_view line) {
  std::string_view rest = line;
  const std::string_view word = takeWord(rest);
  const bool isFraction = word.find('/') != std::string_view::npos || rest.starts_with('/');
  if (!isFraction && word.find('.') != std::string_view::npos) {
    const double cents = lines.number(word, "a pitch");
    if (std::abs(cents) > 1e6) throw lines.failure("a pitch is beyond a million cents");
    return cents / 100;
  }
  const std::size_t slash = isFraction ? line.find('/') : std::string_view::npos;
  const double above = lines.number(line.substr(0, slash), "a pitch");
  const double below = isFraction ? lines.number(line.substr(slash + 1), "a pitch") : 1;
  if (above <= 0 || below <= 0) throw lines.failure("both terms of a ratio must be above 0");
  return 12 * (std::log2(above) - std::log2(below));
}

// The degrees from 1 up, in semitones. The last is the interval at which the scale repeats.
std::vector<double> parseScale(std::string_view bytes, std::string_view fileName) {
  constexpr std::string_view kCount = "the number of pitches";
  ScalaLines lines(bytes, fileName);
  std::string_view line = lines.expect("its description");
  // The description may be an empty line, and then this one is the count already.
  if (!lines.hasPassedBlank() || !parseNumber(line)) line = lines.expect(kCount);
  const int count = lines.whole(line, kCount, 1, kMaxScalaCount);
  std::vector<double> pitches;
  for (int degree = 1; degree <= count; ++degree) {
    line = lines.expect(fmt::format("pitch {} of {}", degree, count));
    pitches.push_back(parseScalaPitch(lines, line));
  }
  return pitches;
}

int floorDivide(int value, int divisor) { return value / divisor - (value % divisor < 0 ? 1 : 0); }

double degreePitch(const std::vector<double>& scale, int degree) {
  const int size = static_cast<int>(scale.size());
  const int repeats = floorDivide(degree, size);
  const int step = degree - repeats * size;
  return repeats * scale.back() + (step == 0 ? 0 : scale[step - 1]);
}

struct KeyMapping {
  int firstKey = 0;
  int lastKey = 127;
  int middleKey = 60;
  int referenceKey = 60;
  double referenceNote = 60;
  int octaveDegree = 0;                     // 0 is the scale's own last degree
  std::vector<std::optional<int>> degrees;  // empty for one degree a key

  // Semitones above the scale's 1/1, or NaN.
  double pitch(const std::vector<double>& scale, int key) const {
    if (degrees.empty()) return degreePitch(scale, key - middleKey);
    const int size = static_cast<int>(degrees.size());
    const int repeats = floorDivide(key - middleKey, size);
    const std::optional<int> degree = degrees[key - middleKey - repeats * size];
    if (!degree) return std::numeric_limits<double>::quiet_NaN();
    const double octave = octaveDegree == 0 ? scale.back() : degreePitch(scale, octaveDegree);
    return repeats * octave + degreePitch(scale, *degree);
  }
};

KeyMapping parseKeyMapping(std::string_view bytes, std::string_view fileName,
                           const std::vector<double>& scale) {
  ScalaLines lines(bytes, fileName);
  KeyMapping mapping;
  mapping.degrees.resize(lines.nextWhole("the size of the map", 0, kMaxScalaCount));
  mapping.firstKey = lines.nextWhole("the first key", 0, 127);
  mapping.lastKey = lines.nextWhole("the last key", mapping.firstKey, 127);
  mapping.middleKey = lines.nextWhole("the middle key", -256, 256);
  mapping.referenceKey = lines.nextWhole("the reference key", -256, 256);
  const BadInput unmappedReference = lines.failure("the reference key is not mapped to a degree");
  const double hertz = lines.number(lines.expect("the frequency"), "the frequency");
  if (hertz <= 0) throw lines.failure("the frequency must be above 0");
  mapping.referenceNote = 69 + 12 * (std::log2(hertz) - std::log2(440.0));
  mapping.octaveDegree = lines.nextWhole("the degree of the octave", 0, kMaxScalaCount);
  for (std::optional<int>& degree : mapping.degrees) {
    const std::string_view line = lines.next();  // unmapped keys at the end may be left out
    if (line.empty() || line.starts_with('x') || line.starts_with('X')) continue;
    degree = lines.whole(line, "a degree", -kMaxScalaCount, kMaxScalaCount);
  }
  if (std::isnan(mapping.pitch(scale, mapping.referenceKey))) throw BadInput(unmappedReference);
  return mapping;
}

}  // namespace

KeyPitches parseTuning(std::string_view sclText, std::string_view sclName,
                       std::optional<std::string_view> kbmText, std::string_view kbmName) {
  const std::vector<double> scale = parseScale(sclText, sclName);
  const KeyMapping mapping = kbmText ? parseKeyMapping(*kbmText, kbmName, scale) : KeyMapping{};
  const double root = mapping.referenceNote - mapping.pitch(scale, mapping.referenceKey);
  KeyPitches pitches;
  for (int key = 0; key < static_cast<int>(pitches.notes.size()); ++key) {
    const bool isRetuned = key >= mapping.firstKey && key <= mapping.lastKey;
    pitches.notes[key] = isRetuned ? root + mapping.pitch(scale, key) : key;
  }
  return pitches;
}

}  // namespace descant
