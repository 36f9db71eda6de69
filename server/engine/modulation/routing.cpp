#include "engine/modulation/routing.h"

#include <algorithm>
#include <bit>

#include "engine/patch/parameter_traits.h"

namespace descant {
namespace {

CompiledDock mastersFirst(const Dock& dock) {
  CompiledDock compiled{.target = dock.target};
  const std::size_t count = std::min(dock.items.size(), kDockItems);
  std::array<std::uint8_t, kDockItems> place{};
  unsigned placed = 0;
  for (std::size_t round = 0; round < count; ++round) {
    for (std::size_t n = 0; n < count; ++n) {
      const DockItem& item = dock.items[n];
      if ((placed >> n & 1) != 0 || (item.masters & ~placed) != 0) continue;
      DockItem& copy = compiled.items[compiled.size] = {item};
      copy.masters = 0;
      for (std::size_t master = 0; master < count; ++master) {
        if ((item.masters >> master & 1) != 0) copy.masters |= 1U << place[master];
      }
      place[n] = compiled.size++;
      placed |= 1U << n;
    }
  }
  return compiled;
}

CompiledDock compileDock(const Dock& dock, const std::bitset<source::kCount>& perVoice) {
  using enum CompiledItem::Role;
  const ParameterTraits& traits = kTraits[dock.target];
  CompiledDock compiled = mastersFirst(dock);
  unsigned masters = 0;
  for (std::size_t n = compiled.size; n-- > 0;) {
    CompiledItem& item = compiled.items[n];
    if (item.scales && !traits.isLogarithmic) item.role = dock.sums ? Multiplies : Scales;
    if ((masters >> n & 1) != 0) item.role = Masters;
    item.isPerVoice = perVoice[item.source];
    item.origin = item.scales ? 1 : 0;
    masters |= item.masters;
  }
  compiled.reach = traits.isLogarithmic ? traits.max - traits.min : traits.max;
  if (!dock.sums) compiled.share = 1 / static_cast<float>(compiled.size - std::popcount(masters));
  return compiled;
}

// Walks from what is heard back to its sources, depth first. A source that is reached again while
// it is being visited closes a ring, and that link reads the previous tick.
class RoutingCompiler {
 public:
  explicit RoutingCompiler(const Sound& sound) : sound_(sound) {
    for (const Dock& dock : sound.docks) {
      if (!dock.items.empty()) dockOf_[dock.target] = &dock;
    }
    for (ModSource id = 0; id < source::kFirstController; ++id) {
      routing_.perVoice[id] = isPerVoice(id);
    }
  }

  Routing compile() {
    visitSource(source::kFirstEnvelope);
    visitDocks(0, param::kEnvelope.first, routing_.voiceSteps);
    visitDocks(param::kPart.first, param::kPart.end(), routing_.partSteps);
    visitDocks(param::kArp.first, param::kEffect.end(), routing_.partSteps);
    return std::move(routing_);
  }

 private:
  static void add(StepList& steps, RoutingStep step, bool moves) {
    steps.all.push_back(step);
    if (moves) steps.moving.push_back(step);
  }

  bool isPerVoice(ModSource id) const {
    if (id < source::kFirstLfo || id >= source::kVelocity) return true;
    if (id >= source::kFirstMacro) return false;
    return sound_.values[param::lfo<"retrigger">(id - source::kFirstLfo)] != 0;
  }

  void visitDocks(std::size_t first, std::size_t end, StepList& steps) {
    for (std::size_t id = first; id < end; ++id) {
      if (dockOf_[id] == nullptr) continue;
      for (const DockItem& item : dockOf_[id]->items) {
        visitSource(item.source);
        if (!steady_[item.source]) routing_.moving[id] = true;
        auto& newest = routing_.fromNewestVoice;
        if (&steps != &routing_.voiceSteps && routing_.perVoice[item.source] &&
            std::find(newest.begin(), newest.end(), item.source) == newest.end()) {
          newest.push_back(item.source);
        }
      }
      const auto index = static_cast<std::uint16_t>(routing_.docks.size());
      add(steps, {RoutingStep::Kind::Dock, index}, routing_.moving[id]);
      routing_.docks.push_back(compileDock(*dockOf_[id], routing_.perVoice));
    }
  }

  void visitUnit(RoutingStep::Kind kind, const param::Family& family, std::uint16_t unit,
                 StepList& steps) {
    visitDocks(family.id(unit, 0), family.id(unit + 1, 0), steps);
    add(steps, {kind, unit},
        kind != RoutingStep::Kind::Macro || routing_.moving[family.id(unit, 0)]);
  }

  void visitSource(ModSource id) {
    if (routing_.read[id]) return;
    routing_.read[id] = true;
    StepList& steps = routing_.perVoice[id] ? routing_.voiceSteps : routing_.sharedSteps;
    if (id < source::kFirstLfo) {
      visitDocks(param::kSegment.id(id * kSegments, 0), param::kSegment.id((id + 1) * kSegments, 0),
                 steps);
      visitUnit(RoutingStep::Kind::Envelope, param::kEnvelope, id, steps);
    } else if (id < source::kFirstMacro) {
      visitUnit(RoutingStep::Kind::Lfo, param::kLfo, id - source::kFirstLfo, steps);
    } else if (id < source::kVelocity) {
      visitUnit(RoutingStep::Kind::Macro, param::kMacro, id - source::kFirstMacro, steps);
      steady_[id] = !routing_.moving[param::macro(id - source::kFirstMacro)];
    } else {
      steady_[id] = true;
      if (id >= source::kFirstController) routing_.controllers.push_back(id);
    }
  }

  const Sound& sound_;
  std::array<const Dock*, kSoundParams> dockOf_{};
  std::bitset<source::kCount> steady_;
  Routing routing_;
};

}  // namespace

Routing compileRouting(const Sound& sound) { return RoutingCompiler(sound).compile(); }

}  // namespace descant
