#include "control/model/dock_editor.h"

#include <algorithm>

#include "protocol/bad_input.h"

namespace descant {

std::span<const std::string> dockItemModeNames() {
  static const std::vector<std::string> names{"add", "scale"};
  return names;
}

std::span<const std::string> dockModeNames() {
  static const std::vector<std::string> names{"mean", "sum"};
  return names;
}

void checkHasDock(const Parameter& parameter) {
  if (!parameter.hasDock()) {
    throw BadInput("{} has no dock; only a sound's continuous parameters do", parameter.address);
  }
}

std::vector<ModSource> slavesOf(const Dock& dock, std::size_t master) {
  std::vector<ModSource> slaves;
  for (const DockItem& item : dock.items) {
    if (item.masters >> master & 1) slaves.push_back(item.source);
  }
  return slaves;
}

DockEditor::DockEditor(std::vector<Dock>& docks, const Parameter& parameter)
    : docks_(docks), parameter_(parameter), dock_{parameter.id} {
  checkHasDock(parameter);
  for (const Dock& dock : docks) {
    if (dock.target == parameter.id) dock_ = dock;
  }
}

const DockItem& DockEditor::attach(ModSource source, double depth, std::optional<bool> scales) {
  const std::size_t index = find(source).value_or(dock_.items.size());
  if (index == kDockItems) {
    throw BadInput("the dock of {} is full: it holds {} sources", parameter_.address, kDockItems);
  }
  if (index == dock_.items.size()) dock_.items.push_back({source});
  DockItem& item = dock_.items[index];
  item.depth = static_cast<float>(std::clamp(depth, -1.0, 1.0));
  item.scales = scales.value_or(item.scales);
  store();
  return item;
}

void DockEditor::detach(ModSource source) {
  const auto index = find(source);
  if (!index) return;
  dock_.items.erase(dock_.items.begin() + static_cast<std::ptrdiff_t>(*index));
  const unsigned below = (1U << *index) - 1;
  for (DockItem& item : dock_.items) {
    item.masters = (item.masters & below) | (item.masters >> 1 & ~below);
  }
  store();
}

void DockEditor::clear() {
  dock_ = {parameter_.id};
  store();
}

void DockEditor::setSums(bool sums) {
  dock_.sums = sums;
  store();
}

void DockEditor::chain(ModSource master, ModSource slave) {
  const std::size_t masterIndex = attached(master);
  const std::size_t slaveIndex = attached(slave);
  if (isUnder(masterIndex, slaveIndex)) {
    throw BadInput("{} as master of {} would make a cycle in the dock of {}",
                   modSourceNames()[master], modSourceNames()[slave], parameter_.address);
  }
  dock_.items[slaveIndex].masters |= 1U << masterIndex;
  store();
}

void DockEditor::unchain(ModSource master, ModSource slave) {
  const std::size_t masterIndex = attached(master);
  dock_.items[attached(slave)].masters &= ~(1U << masterIndex);
  store();
}

std::optional<std::size_t> DockEditor::find(ModSource source) const {
  for (std::size_t index = 0; index < dock_.items.size(); ++index) {
    if (dock_.items[index].source == source) return index;
  }
  return std::nullopt;
}

std::size_t DockEditor::attached(ModSource source) const {
  if (const auto index = find(source)) return *index;
  throw BadInput("{} is not attached to {}", modSourceNames()[source], parameter_.address);
}

bool DockEditor::isUnder(std::size_t item, std::size_t master) const {
  if (item == master) return true;
  for (std::size_t above = 0; above < dock_.items.size(); ++above) {
    if ((dock_.items[item].masters >> above & 1) && isUnder(above, master)) return true;
  }
  return false;
}

void DockEditor::store() {
  std::erase_if(docks_, [&](const Dock& dock) { return dock.target == dock_.target; });
  if (dock_.items.empty() && !dock_.sums) return;
  const auto after = [&](const Dock& dock) { return dock.target > dock_.target; };
  docks_.insert(std::find_if(docks_.begin(), docks_.end(), after), dock_);
}

}  // namespace descant
