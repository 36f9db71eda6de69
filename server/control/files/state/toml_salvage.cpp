#include "control/files/state/toml_salvage.h"

#include <algorithm>
#include <utility>

#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr std::size_t kMaxSyntaxErrors = 20;  // each may cost a parse of the whole text

bool startsWithLetter(std::string_view text) {
  const std::string first = lowercase(text.substr(0, 1));
  return first >= "a" && first <= "z";
}

// Also one that has lost a bracket. A row of a list starts with a number or a quote.
bool isHeader(std::string_view line) {
  line = trim(line);
  if (line.starts_with('[')) return startsWithLetter(trim(line.substr(1)));
  return startsWithLetter(line) && line.ends_with(']') && line.find('=') == std::string_view::npos;
}

// A statement is a header, or a key with all the lines of its value.
bool startsStatement(std::string_view line) {
  line = trim(line);
  if (line.starts_with('[')) return isHeader(line);
  return isHeader(line) || (!line.starts_with('#') && line.find('=') != std::string_view::npos);
}

class Salvager {
 public:
  Salvager(std::string_view text, const FirstSyntaxError& firstError) : firstError_(firstError) {
    while (!text.empty()) lines_.push_back(takeLine(text));
  }

  std::optional<SalvagedToml> run() {
    // One at a time first, since the parser notices an unclosed list only in a later statement.
    for (std::size_t start = 0; start < lines_.size() && !hasGivenUp();) {
      const std::size_t end = next(start, startsStatement);
      mendStatement(start, end);
      start = end;
    }
    // What remains is a key or a table that is given twice.
    while (!hasGivenUp()) {
      const auto error = errorIn(0, lines_.size());
      if (!error) return SalvagedToml{joined(0, lines_.size()), std::move(errors_)};
      errors_.push_back(*error);
      std::size_t start = error->line - 1;
      while (start > 0 && !startsStatement(lines_[start])) --start;
      dropStatement(start);
    }
    return std::nullopt;
  }

 private:
  bool hasGivenUp() const { return errors_.size() > kMaxSyntaxErrors; }

  std::size_t next(std::size_t line, bool (*isWanted)(std::string_view)) const {
    for (++line; line < lines_.size() && !isWanted(lines_[line]);) ++line;
    return line;
  }

  std::string joined(std::size_t start, std::size_t end) const {
    std::string text;
    for (std::size_t line = start; line < end; ++line) text.append(lines_[line]).append("\n");
    return text;
  }

  // With its line counted from the top of the whole text.
  std::optional<SyntaxError> errorIn(std::size_t start, std::size_t end) const {
    auto error = firstError_(joined(start, end));
    if (error) error->line = std::clamp(start + error->line, start + 1, end);
    return error;
  }

  void mendStatement(std::size_t start, std::size_t end) {
    const auto error = errorIn(start, end);
    if (!error) return;
    errors_.push_back(*error);
    // The parser notices an unclosed row only on the line after it.
    for (std::size_t line = error->line - 1; line > start && line + 3 > error->line; --line) {
      const std::string_view row = std::exchange(lines_[line], {});
      if (!errorIn(start, end)) return;
      lines_[line] = row;
    }
    dropStatement(start);
  }

  void dropStatement(std::size_t start) {
    const bool isTable = isHeader(lines_[start]);
    if (isTable) errors_.back().cause += ", in the header of a table";
    const std::size_t end = next(start, isTable ? isHeader : startsStatement);
    for (std::size_t line = start; line < end; ++line) lines_[line] = {};
  }

  const FirstSyntaxError& firstError_;
  std::vector<std::string_view> lines_;
  std::vector<SyntaxError> errors_;
};

}  // namespace

std::optional<SalvagedToml> salvageToml(std::string_view text, const FirstSyntaxError& firstError) {
  return Salvager(text, firstError).run();
}

}  // namespace descant
