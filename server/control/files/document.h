// A TOML file as a plain tree that knows its lines. Only document.cpp has to compile the parser.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "protocol/bad_input.h"
#include "protocol/osc/osc_message.h"

namespace descant {

struct DocumentNode {
  enum class Kind : std::uint8_t { Value, List, Table };

  Kind kind = Kind::Value;
  std::string key;  // as written
  std::uint32_t line = 1;
  OscValue value;
  std::vector<DocumentNode> children;  // in the file's order

  // The key in lower case, with slashes for any dots.
  std::string name() const;

  const DocumentNode* find(std::string_view wanted) const;

  // These throw BadInput for a node of another kind.
  const OscValue& scalar() const;
  const std::vector<DocumentNode>& table() const;
  const std::vector<DocumentNode>& list() const;

  // A value, or the values of a list and of the lists in it.
  std::vector<OscValue> flattened() const;
};

// A file names something that cannot be had, such as a wave. The file itself is sound.
struct Unavailable : BadInput {
  using BadInput::BadInput;
};

class Document {
 public:
  // The newest format that the file may say it has.
  enum class Format : std::uint8_t { Unnumbered, UpTo1, UpTo2 };

  // Whether a bad entry refuses the whole file, or is left out and listed in losses().
  enum class BadEntries : std::uint8_t { Refuse, SkipUnavailable, Skip };

  // Throws BadInput, as does everything here, in the form "file:line: cause".
  Document(std::string_view bytes, std::string fileName, Format format = Format::UpTo1,
           BadEntries badEntries = BadEntries::Refuse);

  const DocumentNode& root() const { return root_; }
  int format() const { return format_; }

  // Gives a BadInput from `step` the node's place, unless an inner call has done so.
  template <class Step>
  auto at(const DocumentNode& node, Step step) const {
    try {
      return step();
    } catch (const PlacedError& error) {
      if (error.document == this) throw;
      fail(node, error.what());
    } catch (const Unavailable& error) {
      throw PlacedError(this, placeOf(node) + ": " + error.what(), true);
    } catch (const BadInput& error) {
      fail(node, error.what());
    }
  }

  // As at(), for an entry that the rest can do without. A `step` that throws must change nothing.
  template <class Step>
  void entry(const DocumentNode& node, Step step) {
    try {
      at(node, step);
    } catch (const PlacedError& error) {
      if (badEntries_ < (error.isUnavailable ? BadEntries::SkipUnavailable : BadEntries::Skip))
        throw;
      losses_.emplace_back(error.what());
    }
  }

  // Why each entry that was skipped is bad.
  const std::vector<std::string>& losses() const { return losses_; }

  std::string placeOf(const DocumentNode& node) const;  // "file:line"
  [[noreturn]] void fail(const DocumentNode& node, std::string_view cause) const;

  void warn(const DocumentNode& node, std::string_view text);
  void warnOfUnknown(const DocumentNode& node, std::string_view name,
                     std::span<const std::string> known);
  // Of each of the table's keys that is not known.
  void checkKeys(const DocumentNode& table, const std::vector<std::string>& known);
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  struct PlacedError : BadInput {
    PlacedError(const Document* in, std::string_view text, bool unavailable = false)
        : BadInput("{}", text), document(in), isUnavailable(unavailable) {}
    const Document* document;
    bool isUnavailable;
  };

  void parse(std::string_view text);
  void readFormat(int newest);

  std::string fileName_;
  BadEntries badEntries_;
  int format_ = 0;
  DocumentNode root_;
  std::vector<std::string> losses_;
  std::vector<std::string> warnings_;
};

// For writing: a string in quotes, and a key, in quotes if it needs them.
std::string tomlString(std::string_view text);
std::string tomlKey(std::string_view key);

}  // namespace descant
