#include "engine/parts/parts.h"

#include <algorithm>
#include <bit>
#include <cstring>

#include "engine/modulation/envelope.h"

namespace descant {
namespace {

constexpr std::size_t kInstrumentsKeptFree = 8;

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
std::uint64_t priorityOf(Lane lane, Frame now) {
  const Voice& voice = lane.voice();
  if (voice.key.pressedAt == now) return std::uint64_t{1} << 63 | voice.serial;
  return static_cast<std::uint64_t>(voice.status) << 60 | loudnessOf(lane) << 52 | voice.serial;
}

// That of its best voice; 0 if they are all fading out.
std::uint64_t priorityOf(const VoiceBatch& batch, Frame now) {
  std::uint64_t priority = 0;
  for (std::size_t n = 0; n < batch.lanes().size(); ++n) {
    const Lane lane = batch.lanes()[n];
    if (lane.voice().status != VoiceStatus::Fading)
      priority = std::max(priority, priorityOf(lane, now));
  }
  return priority;
}

}  // namespace

Parts::Parts(const EngineSettings& settings)
    : resources_(settings),
      spareBatches_(kSpareBatches, resources_),
      instruments_(kInstruments, resources_, spareBatches_) {
  candidates_.resize(resources_.laneLimit);
  for (std::size_t n = 0; n < kParts; ++n) {
    parts_.emplace_back(std::make_unique<Part>(instruments_, timing()))->load({&initial_});
  }
}

Part& Parts::part(std::size_t n, Frame now) {
  if (now > overLimitAt_) keepToLimit();
  busy_ |= 1U << n;
  parts_[n]->renderTo(now, tickStart(), mix_);
  return *parts_[n];
}

void Parts::renderAllTo(Frame now) {
  for (unsigned left = busy_; left != 0; left &= left - 1) part(std::countr_zero(left), now);
}

void Parts::followBeat(double position, Frame now) {
  const double ahead = position - resources_.beat.positionAt(now, timing().rate);
  if (std::abs(ahead) < kBeatTolerance) return;
  renderAllTo(now);
  resources_.beat.position += ahead;
  for (unsigned left = busy_; left != 0; left &= left - 1) {
    parts_[std::countr_zero(left)]->instruments().forEachBatch(
        [&](VoiceBatch& batch) { batch.followBeat(now); });
  }
}

void Parts::skip(Frame frames) {
  skipped_ += frames;
  const Frame now = tickStart();
  for (std::size_t n = 0; n < kParts; ++n) part(n, now).skip(frames);
  followBeat(resources_.beat.positionAt(now + frames, timing().rate), now);
}

void Parts::play(std::size_t n, const NoteStart& start, Frame now) {
  Part& target = part(n, now);
  if (resources_.lanes >= resources_.laneLimit) freeLanes(now);
  const bool isCrowded = kSpareBatches - spareBatches_.available() >= kMaxNotePatches;
  if (isCrowded && target.keyboard().needsSpareBatch(start)) makeRoomForNotePatch(now);
  target.keyboard().press(start, now);
  if (voices() > resources_.voiceLimit) overLimitAt_ = now;
}

void Parts::keepToLimit() {
  if (overLimitAt_ == kNever) return;
  const Frame now = std::exchange(overLimitAt_, kNever);
  renderAllTo(now);
  if (voices() > resources_.voiceLimit) steal(voices() - resources_.voiceLimit, now);
}

std::size_t Parts::steal(std::size_t count, Frame now) {
  renderAllTo(now);
  candidates_.clear();
  for (const auto& each : parts_) {
    each->instruments().forEachVoice([&](VoiceBatch& batch, Lane lane) {
      if (lane.voice().status == VoiceStatus::Fading) return;
      candidates_.push_back({priorityOf(lane, now), &batch, lane});
    });
  }
  const std::span victims = std::span(candidates_).first(std::min(count, candidates_.size()));
  std::ranges::nth_element(candidates_, candidates_.begin() + std::ssize(victims), {},
                           &Candidate::priority);
  for (const Candidate& victim : victims) victim.batch->fadeOut(victim.lane, now);
  return victims.size();
}

// More than half of all lanes are fading out by now. Cuts off some that are nearest to silence.
void Parts::freeLanes(Frame now) {
  renderAllTo(now);
  keepToLimit();
  if (resources_.lanes < resources_.laneLimit) return;
  const auto fadeOf = [](Lane lane) {
    return lane.voice().status == VoiceStatus::Fading ? lane.rows().fade[lane.index] : 2;
  };
  float faintest = 1;
  for (const auto& each : parts_) {
    each->instruments().forEachVoice(
        [&](VoiceBatch&, Lane lane) { faintest = std::min(faintest, fadeOf(lane)); });
  }
  for (const auto& each : parts_) {
    each->instruments().forEachBatch([&](VoiceBatch& batch) {
      for (std::size_t n = batch.lanes().size(); n-- > 0;) {
        if (fadeOf(batch.lanes()[n]) == faintest) batch.remove(batch.lanes()[n]);
      }
    });
  }
}

// Only a flood leaves no time for the fades to end.
void Parts::makeRoomForNotePatch(Frame now) {
  renderAllTo(now);
  // More than one may have to go, since a note can bring back a guest that is fading.
  while (VoiceBatch* notePatch = notePatchOverLimit(now)) notePatch->fadeOutAll(now);
  if (spareBatches_.available() == 0) dropFadingBatch(now);
}

// The one that will be missed least, or null if there is room for another.
VoiceBatch* Parts::notePatchOverLimit(Frame now) {
  std::size_t sounding = 0;
  std::uint64_t lowestPriority = ~std::uint64_t{0};
  VoiceBatch* least = nullptr;
  for (const auto& each : parts_) {
    for (const Instrument* instrument : each->instruments().all()) {
      for (VoiceBatch* batch : instrument->others()) {
        const std::uint64_t priority = priorityOf(*batch, now);
        sounding += priority > 0;
        if (priority > 0 && priority < lowestPriority) lowestPriority = priority, least = batch;
      }
    }
  }
  return sounding >= kMaxNotePatches ? least : nullptr;
}

void Parts::dropFadingBatch(Frame now) {
  for (const auto& each : parts_) {
    for (Instrument* instrument : each->instruments().all()) {
      for (VoiceBatch* batch : instrument->others()) {
        if (priorityOf(*batch, now) == 0) return instrument->drop(*batch);
      }
    }
  }
}

void Parts::load(std::size_t n, const LoadPatch& sound, Frame now) {
  if (instruments_.available() <= kInstrumentsKeptFree) {
    renderAllTo(now);
    const auto depth = [](const auto& each) { return each->instruments().all().size(); };
    InstrumentStack& deepest = (*std::ranges::max_element(parts_, {}, depth))->instruments();
    instruments_.available() == 0 ? deepest.dropOldest() : deepest.fadeOutOldest(now);
  }
  part(n, now).load(sound);
}

void Parts::finishTick(StereoTick& out) {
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
