// Changes one parameter's dock by the rules. What they refuse is a BadInput, and changes nothing.
// Docks are kept in the order of their parameters, so that the order of edits does not matter.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/patch/sound.h"
#include "protocol/parameters/parameters.h"

namespace descant {

// Indexed by DockItem::scales and by Dock::sums.
std::span<const std::string> dockItemModeNames();
std::span<const std::string> dockModeNames();

// Throws BadInput.
void checkHasDock(const Parameter& parameter);

// The sources that item `master` side-chains.
std::vector<ModSource> slavesOf(const Dock& dock, std::size_t master);

class DockEditor {
 public:
  DockEditor(std::vector<Dock>& docks, const Parameter& parameter);

  // Without `scales`, a new item adds and an attached one stays as it is.
  const DockItem& attach(ModSource source, double depth, std::optional<bool> scales);
  void detach(ModSource source);
  void clear();
  void setSums(bool sums);
  void chain(ModSource master, ModSource slave);
  void unchain(ModSource master, ModSource slave);

 private:
  std::optional<std::size_t> find(ModSource source) const;
  std::size_t attached(ModSource source) const;
  bool isUnder(std::size_t item, std::size_t master) const;
  void store();

  std::vector<Dock>& docks_;
  const Parameter& parameter_;
  Dock dock_;
};

}  // namespace descant
