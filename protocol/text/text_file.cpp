// The part of text.h that reads files and decodes them.
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "protocol/bad_input.h"
#include "protocol/text/text.h"
#include "protocol/text/utf8.h"

namespace descant {
namespace {

struct Encoding {
  std::size_t unitBytes = 1;
  bool isBigEndian = false;
};

// Without a mark, the zero bytes of ASCII characters give a wide encoding away.
Encoding detectEncoding(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return {4, false};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return {4, true};
  if (bytes.starts_with("\xFF\xFE")) return {2, false};
  if (bytes.starts_with("\xFE\xFF")) return {2, true};

  const std::size_t sampled = std::min<std::size_t>(bytes.size(), 4096);
  std::array<std::size_t, 4> zeros = {};
  for (std::size_t i = 0; i < sampled; ++i) zeros[i % 4] += bytes[i] == 0 ? 1 : 0;
  const std::size_t quads = sampled / 4;
  if (quads > 0 && zeros[3] == quads && zeros[2] > quads / 2) return {4, false};
  if (quads > 0 && zeros[0] == quads && zeros[1] > quads / 2) return {4, true};
  const std::size_t even = zeros[0] + zeros[2];
  const std::size_t odd = zeros[1] + zeros[3];
  if (std::max(even, odd) > sampled / 8) return {2, even > odd};
  return {};
}

Utf8Character firstWideCharacter(std::string_view bytes, Encoding encoding) {
  const std::size_t width = encoding.unitBytes;
  const auto unit = [&](std::size_t start) {
    char32_t value = 0;
    for (std::size_t i = 0; i < width; ++i) {
      const char byte = bytes[start + (encoding.isBigEndian ? i : width - 1 - i)];
      value = value << 8 | static_cast<unsigned char>(byte);
    }
    return value;
  };
  if (bytes.size() < width) return {};
  const char32_t first = unit(0);
  if (isUnicodeScalar(first)) return {first, width};
  const bool isPair = width == 2 && bytes.size() >= 4 && first < 0xDC00 && unit(2) >> 10 == 0x37;
  if (!isPair) return {};
  return {0x10000 + ((first & 0x3FF) << 10) + (unit(2) & 0x3FF), 4};
}

}  // namespace

std::string readFile(const std::filesystem::path& path, std::size_t limitBytes) {
  const auto failure = [&](const std::string& cause) {
    return BadInput("{}: {}", printable(path.string(), 4096), cause);
  };
  const auto tooLarge = [&] {
    constexpr std::size_t kMebibyte = 1 << 20;
    return failure(limitBytes % kMebibyte == 0
                       ? fmt::format("larger than the limit of {} MiB", limitBytes / kMebibyte)
                       : fmt::format("larger than the limit of {} bytes", limitBytes));
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rbe"),
                                                             &std::fclose);
  if (!file) throw failure(std::generic_category().message(errno));

  std::string content;
  struct stat status = {};
  if (fstat(fileno(file.get()), &status) == 0 && S_ISREG(status.st_mode)) {
    if (static_cast<std::uintmax_t>(status.st_size) > limitBytes) throw tooLarge();
    content.reserve(static_cast<std::size_t>(status.st_size));
  }
  std::array<char, 16384> block = {};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    if (content.size() + count > limitBytes) throw tooLarge();
    content.append(block.data(), count);
  }
  if (std::ferror(file.get()) != 0) throw failure(std::generic_category().message(errno));
  return content;
}

std::string decodeText(std::string_view bytes, std::string_view fileName, StrayBytes stray) {
  constexpr char32_t kByteOrderMark = 0xFEFF;
  constexpr char32_t kDosEndOfFile = 0x1A;
  const Encoding encoding = detectEncoding(bytes);
  const bool isWide = encoding.unitBytes > 1;
  std::string text;
  text.reserve(bytes.size() / encoding.unitBytes);
  const auto failure = [&](const std::string& cause) {
    return BadInput("{}:{}: {}", fileName, std::ranges::count(text, '\n') + 1, cause);
  };

  char32_t previous = 0;
  while (!bytes.empty()) {
    auto [code, size] = isWide ? firstWideCharacter(bytes, encoding) : firstCharacter(bytes);
    if (size == 0) {
      if (isWide) throw failure(fmt::format("not text, or damaged UTF-{}", 8 * encoding.unitBytes));
      code = static_cast<unsigned char>(bytes[0]);
      size = 1;
      if (stray == StrayBytes::Refuse) {
        throw failure(fmt::format("the byte 0x{:02X} is not UTF-8; save the file as UTF-8",
                                  static_cast<unsigned>(code)));
      }
    }
    bytes.remove_prefix(size);
    if (code == 0) throw failure("not a text file: it has a zero byte");
    const bool isDropped = (code == '\n' && previous == '\r') ||
                           (code == kByteOrderMark && (text.empty() || text.back() == '\n')) ||
                           (code == kDosEndOfFile && bytes.empty());
    if (!isDropped) appendUtf8(text, code == '\r' ? U'\n' : code);
    previous = code;
  }
  return text;
}

}  // namespace descant
