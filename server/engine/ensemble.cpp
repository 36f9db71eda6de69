#include "engine/ensemble.h"

#include <algorithm>
#include <tuple>

#include "engine/envelope.h"

namespace descant {
namespace {

constexpr std::size_t kStripsKeptFree = 8;

// In steps of 6 dB, so that age decides between voices that are about as loud.
int loudnessOf(Lane lane) {
  const VoiceRows& rows = lane.rows();
  const std::size_t i = lane.index;
  const auto current = static_cast<int>(rows.envelopes[0].stage[i]);
  const bool isRising = current == 0 || current == stage::kDelay || current == stage::kTriggered;
  const float velocity = lane.voice().key.velocity;
  const float gain = isRising ? velocity * velocity * lane.voice().key.gain
                              : std::max(rows.leftGain[i], rows.rightGain[i]);
  return std::ilogb(std::max(gain, 1e-6F));
}

}  // namespace

Ensemble::Ensemble(const EngineSettings& settings)
    : resources_(settings),
      spareBanks_(kSpareBanks, resources_),
      strips_(kStrips, resources_, spareBanks_) {
  for (std::size_t n = 0; n < kParts; ++n) {
    parts_.emplace_back(std::make_unique<Part>(strips_, timing()))->load({&initial_});
  }
}

bool Ensemble::isSilent() const {
  return std::ranges::all_of(parts_, [](const auto& part) { return part->strips().isSilent(); });
}

Part& Ensemble::part(std::size_t n, Frame now) {
  parts_[n]->renderTo(now, tickStart(), mix_);
  return *parts_[n];
}

void Ensemble::renderAllTo(Frame now) {
  for (std::size_t n = 0; n < kParts; ++n) part(n, now);
}

void Ensemble::play(std::size_t n, const Strike& strike, Frame now) {
  Part& player = part(n, now);
  if (resources_.lanes >= resources_.laneLimit) freeLane(now);
  if (spareBanks_.available() == 0) freeSpareBank(now);
  player.keyboard().press(strike, now);
  if (voices() <= resources_.voiceLimit) return;
  renderAllTo(now);
  if (voices() > resources_.voiceLimit) steal(now, resources_.lastSerial);
}

bool Ensemble::steal(Frame now, std::uint64_t spared) {
  renderAllTo(now);
  Bank* owner = nullptr;
  Lane victim;
  std::tuple<VoiceStatus, int, std::uint64_t> lowest;
  for (const auto& each : parts_) {
    each->strips().forEachVoice([&](Bank& bank, Lane lane) {
      const Voice& voice = lane.voice();
      if (voice.status == VoiceStatus::Fading || voice.serial == spared) return;
      const std::tuple worth(voice.status, loudnessOf(lane), voice.serial);
      if (victim && worth >= lowest) return;
      owner = &bank, victim = lane, lowest = worth;
    });
  }
  if (owner == nullptr) return false;
  owner->fadeOut(victim, now);
  return true;
}

// More than half of all lanes are fading out by now. Cuts off the one that is nearest to silence.
void Ensemble::freeLane(Frame now) {
  renderAllTo(now);
  if (resources_.lanes < resources_.laneLimit) return;
  Bank* owner = nullptr;
  Lane faintest;
  const auto fadeOf = [](Lane lane) { return lane.rows().fade[lane.index]; };
  for (const auto& each : parts_) {
    each->strips().forEachVoice([&](Bank& bank, Lane lane) {
      if (lane.voice().status != VoiceStatus::Fading) return;
      if (!faintest || fadeOf(lane) < fadeOf(faintest)) owner = &bank, faintest = lane;
    });
  }
  if (owner != nullptr) owner->remove(faintest);
}

void Ensemble::freeSpareBank(Frame now) {
  renderAllTo(now);
  for (const auto& each : parts_) {
    for (Strip* strip : each->strips().all()) {
      if (spareBanks_.available() > 0 || strip->dropSpareBank()) return;
    }
  }
}

void Ensemble::load(std::size_t n, const LoadPatch& sound, Frame now) {
  if (strips_.available() <= kStripsKeptFree) {
    renderAllTo(now);
    const auto depth = [](const auto& each) { return each->strips().all().size(); };
    StripStack& deepest = (*std::ranges::max_element(parts_, {}, depth))->strips();
    strips_.available() == 0 ? deepest.dropOldest() : deepest.hushOldest(now);
  }
  part(n, now).load(sound);
}

void Ensemble::finishTick(StereoTick& out) {
  renderAllTo(tickStart() + timing().tick);
  out = std::exchange(mix_, {});
  Beat& beat = resources_.beat;
  beat.frame += timing().tick;
  beat.position += static_cast<double>(timing().tick) * beat.tempo / (60 * timing().rate);
}

}  // namespace descant
