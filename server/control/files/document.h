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

class Document {
 public:
  // Whether the file must have the line `format = 1`.
  enum class Format : std::uint8_t { Numbered, Unnumbered };

  // Whether a bad entry refuses the whole file, or is left out and listed in losses().
  enum class BadEntries : std::uint8_t { Refuse, Skip };

  // Throws BadInput, as does everything here, in the form "file:line: cause".
  Document(std::string_view bytes, std::string fileName, Format format = Format::Numbered,
           BadEntries badEntries = BadEntries::Refuse);

  const DocumentNode& root() const { return root_; }

  // Gives a BadInput from `step` the node's place, unless an inner call has done so.
  template <class Step>
  auto at(const DocumentNode& node, Step step) const {
    try {
      return step();
    } catch (const PlacedError& error) {
      if (error.document == this) throw;
      fail(node, error.what());
    } catch (const BadInput& error) {
      fail(node, error.what());
    }
  }

  // As at(), for an entry that the rest can do without. A `step` that throws must change nothing.
  template <class Step>
  void entry(const DocumentNode& node, Step step) {
    try {
      at(node, step);
    } catch (const BadInput& error) {
      if (badEntries_ == BadEntries::Refuse) throw;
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
    PlacedError(const Document* in, std::string_view text) : BadInput("{}", text), document(in) {}
    const Document* document;
  };

  void parse(std::string_view text);
  void checkFormat() const;

  std::string fileName_;
  BadEntries badEntries_;
  DocumentNode root_;
  std::vector<std::string> losses_;
  std::vector<std::string> warnings_;
};

// For writing: a string in quotes, and a key, in quotes if it needs them.
std::string tomlString(std::string_view text);
std::string tomlKey(std::string_view key);

}  // namespace descant
