#include "engine/modulation/shared_modulation.h"

#include <utility>

namespace descant {

void SharedModulation::wake(Frame now) {
  lane_.rows.isFresh[0] = 1;
  for (std::size_t n = 0; n < kLfos; ++n) alignFreeLfo(n, now);
}

void SharedModulation::startLfosUnreadIn(const Routing& before, Frame now) {
  for (std::size_t n = 0; n < kLfos; ++n) {
    const std::size_t id = source::kFirstLfo + n;
    if (!before.read[id] || before.perVoice[id]) alignFreeLfo(n, now);
  }
}

void SharedModulation::followBeat(const Routing& routing, Frame now) {
  for (std::size_t n = 0; n < kLfos; ++n) {
    const std::size_t id = source::kFirstLfo + n;
    const bool isSynced = parameters_.value(param::lfo<"sync">(n)) > 0;
    if (!isSynced || !routing.read[id] || routing.perVoice[id]) continue;
    smoothDocks(routing, now);
    alignFreeLfo(n, now);
  }
}

void SharedModulation::smoothDocks(const Routing& routing, Frame now) {
  for (const CompiledDock& dock : routing.docks) {
    parameters_.step(dock.target, now, resources_.timing.smoothing);
  }
}

void SharedModulation::alignFreeLfo(std::size_t n, Frame now) {
  const double rate = resources_.timing.rate;
  const double beats = resources_.beat.positionAt(now, rate);
  const double sync = parameters_.value(param::lfo<"sync">(n));
  const double cycles =
      sync > 0 ? beats / std::max(sync, 1e-3)
               : static_cast<double>(now) / rate * parameters_.value(param::lfo<"rate">(n));
  const double turns = std::floor(cycles);
  lane_.rows.lfos[n].phase[0] = static_cast<std::uint32_t>((cycles - turns) * 0x1p32);
  lane_.rows.lfos[n].turn[0] = resources_.random.at(now * kLfos + n);
}

void SharedModulation::followVoice(Lane newest, const Routing& routing, Frame now) {
  newest_ = newest;
  const std::uint64_t serial = newest ? newest.voice().serial : 0;
  if (std::exchange(newestSerial_, serial) == serial) return;
  for (const auto* steps : {&routing.sharedSteps, &routing.partSteps}) {
    for (const auto [kind, index] : steps->all) {
      if (kind != RoutingStep::Kind::Dock) continue;
      parameters_.step(routing.docks[index].target, now, resources_.timing.smoothing);
    }
  }
}

void SharedModulation::readControllers(const Routing& routing, const ControllerState& controllers,
                                       Frame end) {
  for (const ModSource id : routing.controllers) {
    lane_.rows.sources[id][0] = controllers.byNumber[id - source::kFirstController].at(end);
  }
}

void SharedModulation::readNewestVoice(const Routing& routing, const ControllerState& controllers) {
  if (routing.fromNewestVoice.empty()) return;
  auto& sources = lane_.rows.sources;
  if (!newest_) {
    sources[source::kPressure][0] = controllers.pressure;
    sources[source::kTimbre][0] = controllers.timbre;
    sources[source::kBend][0] = controllers.bend;
    return;
  }
  DESCANT_ASSERT(newest_.voice().serial == newestSerial_);
  for (const ModSource id : routing.fromNewestVoice) {
    sources[id][0] = newest_.rows().sources[id][newest_.index];
  }
}

}  // namespace descant
