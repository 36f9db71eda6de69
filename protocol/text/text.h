// Text as people really save and type it. Nothing here depends on the locale.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace descant {

// All of a file or pipe. Throws BadInput ("path: cause") if it is unreadable or over the limit.
std::string readFile(const std::filesystem::path& path, std::size_t limitBytes);

// What to do with a byte that is not UTF-8.
enum class StrayBytes : std::uint8_t { Refuse, ReadAsLatin1 };

// UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, to UTF-8 with LF line ends and no
// mark. Throws BadInput ("file:line: cause") for anything else.
std::string decodeText(std::string_view bytes, std::string_view fileName,
                       StrayBytes stray = StrayBytes::Refuse);

bool isValidUtf8(std::string_view text);

// ASCII letters only.
std::string lowercase(std::string_view text);

// Without the blanks at either end, no-break and zero-width spaces included.
std::string_view trim(std::string_view text);

// Removes the first line or word from the text and returns it. A word ends at any blank.
std::string_view takeLine(std::string_view& text);
std::string_view takeWord(std::string_view& text);

// Safe in a log or an error: control characters and broken UTF-8 are escaped, and text beyond
// about limitBytes is cut to "...".
std::string printable(std::string_view text, std::size_t limitBytes = 80);

// All of the text as a finite decimal number: 1, -.5, +2e3. Blanks around it are allowed.
std::optional<double> parseNumber(std::string_view text);

// Says that parseNumber() refuses the text, and why if that is a decimal comma.
std::string whyNotANumber(std::string_view text);

// The known name that a typo most likely meant, or empty if none is near.
std::string nearest(std::string_view typo, std::span<const std::string> known);

}  // namespace descant
