#include "engine/parts/parts.h"

#include <algorithm>
#include <bit>
#include <cstring>

#include "engine/modulation/envelope.h"

namespace descant {
namespace {

constexpr std::size_t kStripsKeptFree = 8;

// In beats. A sequencer's position comes rounded, and its clock drifts against ours.
constexpr double kBeatTolerance = 0.02;

// In steps of 6 dB, so that age decides between voices that are about as loud.
std::uint64_t loudnessOf(Lane lane) {
  const VoiceRows& rows = lane.rows();
  const std::size_t i = lane.index;
  const auto current = static_cast<int>(rows.envelopes[0].stage[i]);
  const bool isRising = current == 0 || current == stage::kDelay || current == stage::kTriggered;
  const float velocity = lane.voice().key.velocity;
  const float gain = isRising ? velocity * velocity * lane.voice().key.gain
                              : std::max(rows.leftGain[i], rows.rightGain[i]);
  return std::bit_cast<std::uint32_t>(std::max(gain, 1e-6F)) >> 23;  // the exponent
}

// Ranks by status, then loudness, then age. A note that starts now is above all that.
std::uint64_t worthOf(Lane lane, Frame now) {
  const Voice& voice = lane.voice();
  if (voice.key.pressedAt == now) return std::uint64_t{1} << 63 | voice.serial;
  return static_cast<std::uint64_t>(voice.status) << 60 | loudnessOf(lane) << 52 | voice.serial;
}

// That of its best voice; 0 if they are all fading out.
std::uint64_t worthOf(const Bank& bank, Frame now) {
  std::uint64_t worth = 0;
  for (std::size_t n = 0; n < bank.lanes().size(); ++n) {
    const Lane lane = bank.lanes()[n];
    if (lane.voice().status != VoiceStatus::Fading) worth = std::max(worth, worthOf(lane, now));
  }
  return worth;
}

}  // namespace

Ensemble::Ensemble(const EngineSettings& settings)
    : resources_(settings),
      spareBanks_(kSpareBanks, resources_),
      strips_(kStrips, resources_, spareBanks_) {
  candidates_.resize(resources_.laneLimit);
  for (std::size_t n = 0; n < kParts; ++n) {
    parts_.emplace_back(std::make_unique<Part>(strips_, timing()))->load({&initial_});
  }
}

Part& Ensemble::part(std::size_t n, Frame now) {
  if (now > overLimitAt_) keepToLimit();
  busy_ |= 1U << n;
  parts_[n]->renderTo(now, tickStart(), mix_);
  return *parts_[n];
}

void Ensemble::renderAllTo(Frame now) {
  for (unsigned left = busy_; left != 0; left &= left - 1) part(std::countr_zero(left), now);
}

void Ensemble::followBeat(double position, Frame now) {
  const double ahead = position - resources_.beat.positionAt(now, timing().rate);
  if (std::abs(ahead) < kBeatTolerance) return;
  renderAllTo(now);
  resources_.beat.position += ahead;
  for (unsigned left = busy_; left != 0; left &= left - 1) {
    parts_[std::countr_zero(left)]->strips().forEachBank([&](Bank& bank) { bank.followBeat(now); });
  }
}

void Ensemble::skip(Frame frames) {
  skipped_ += frames;
  const Frame now = tickStart();
  for (std::size_t n = 0; n < kParts; ++n) part(n, now).skip(frames);
  followBeat(resources_.beat.positionAt(now + frames, timing().rate), now);
}

void Ensemble::play(std::size_t n, const Strike& strike, Frame now) {
  Part& player = part(n, now);
  if (resources_.lanes >= resources_.laneLimit) freeLanes(now);
  const bool isCrowded = kSpareBanks - spareBanks_.available() >= kMaxGuests;
  if (isCrowded && player.keyboard().needsSpareBank(strike)) makeRoomForGuest(now);
  player.keyboard().press(strike, now);
  if (voices() > resources_.voiceLimit) overLimitAt_ = now;
}

void Ensemble::keepToLimit() {
  if (overLimitAt_ == kNever) return;
  const Frame now = std::exchange(overLimitAt_, kNever);
  renderAllTo(now);
  if (voices() > resources_.voiceLimit) steal(voices() - resources_.voiceLimit, now);
}

std::size_t Ensemble::steal(std::size_t count, Frame now) {
  renderAllTo(now);
  candidates_.clear();
  for (const auto& each : parts_) {
    each->strips().forEachVoice([&](Bank& bank, Lane lane) {
      if (lane.voice().status == VoiceStatus::Fading) return;
      candidates_.push_back({worthOf(lane, now), &bank, lane});
    });
  }
  const std::span victims = std::span(candidates_).first(std::min(count, candidates_.size()));
  std::ranges::nth_element(candidates_, candidates_.begin() + std::ssize(victims), {},
                           &Candidate::worth);
  for (const Candidate& victim : victims) victim.bank->fadeOut(victim.lane, now);
  return victims.size();
}

// More than half of all lanes are fading out by now. Cuts off some that are nearest to silence.
void Ensemble::freeLanes(Frame now) {
  renderAllTo(now);
  keepToLimit();
  if (resources_.lanes < resources_.laneLimit) return;
  const auto fadeOf = [](Lane lane) {
    return lane.voice().status == VoiceStatus::Fading ? lane.rows().fade[lane.index] : 2;
  };
  float faintest = 1;
  for (const auto& each : parts_) {
    each->strips().forEachVoice(
        [&](Bank&, Lane lane) { faintest = std::min(faintest, fadeOf(lane)); });
  }
  for (const auto& each : parts_) {
    each->strips().forEachBank([&](Bank& bank) {
      for (std::size_t n = bank.lanes().size(); n-- > 0;) {
        if (fadeOf(bank.lanes()[n]) == faintest) bank.remove(bank.lanes()[n]);
      }
    });
  }
}

// Only a flood leaves no time for the fades to end.
void Ensemble::makeRoomForGuest(Frame now) {
  renderAllTo(now);
  // More than one may have to go, since a note can bring back a guest that is fading.
  while (Bank* guest = guestTooMany(now)) guest->fadeOutAll(now);
  if (spareBanks_.available() == 0) dropFadingBank(now);
}

// The one that will be missed least, or null if there is room for another.
Bank* Ensemble::guestTooMany(Frame now) {
  std::size_t sounding = 0;
  std::uint64_t leastWorth = ~std::uint64_t{0};
  Bank* least = nullptr;
  for (const auto& each : parts_) {
    for (const Strip* strip : each->strips().all()) {
      for (Bank* bank : strip->others()) {
        const std::uint64_t worth = worthOf(*bank, now);
        sounding += worth > 0;
        if (worth > 0 && worth < leastWorth) leastWorth = worth, least = bank;
      }
    }
  }
  return sounding >= kMaxGuests ? least : nullptr;
}

void Ensemble::dropFadingBank(Frame now) {
  for (const auto& each : parts_) {
    for (Strip* strip : each->strips().all()) {
      for (Bank* bank : strip->others()) {
        if (worthOf(*bank, now) == 0) return strip->drop(*bank);
      }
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
  for (unsigned left = busy_; left != 0; left &= left - 1) {
    const int n = std::countr_zero(left);
    if (!parts_[n]->isBusy()) busy_ &= ~(1U << n);
  }
  for (const auto side : {&StereoTick::left, &StereoTick::right}) {
    std::memcpy((out.*side).data(), (mix_.*side).data(), kLongestTick * sizeof(float));
    std::fill_n((mix_.*side).begin(), kLongestTick, 0.F);
  }
  Beat& beat = resources_.beat;
  beat.position = beat.positionAt(beat.frame + timing().tick, timing().rate);
  beat.frame += timing().tick;
}

}  // namespace descant
