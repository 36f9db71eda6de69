#include "engine/parts/voice_stealer.h"

#include <algorithm>
#include <bit>

namespace descant {
namespace {

// In steps of 6 dB, so that age decides between voices that are about as loud.
std::uint64_t loudnessOf(const VoiceBatch& batch, Lane lane) {
  const VoiceRows& rows = lane.rows();
  const std::size_t i = lane.index;
  const auto current = static_cast<int>(rows.envelopes[0].stage[i]);
  const bool isRising = current == 0 || current == stage::kDelay || current == stage::kTriggered;
  const float velocity = lane.voice().key.velocity;
  const float level = batch.voices().playEvents() ? lane.group->event.direct[i] : 1;
  float gain = isRising ? velocity * velocity * lane.voice().key.gain
                        : level * std::max(rows.leftGain[i], rows.rightGain[i]);
  gain *= batch.patch().generator.loudness(lane);
  return std::bit_cast<std::uint32_t>(std::max(gain, 1e-6F)) >> 23;  // the exponent
}

// Ranks by status, then loudness, then age. A note that starts now is above all that.
std::uint64_t priorityOf(const VoiceBatch& batch, Lane lane, Frame now) {
  const Voice& voice = lane.voice();
  if (voice.key.pressedAt == now) return std::uint64_t{1} << 63 | voice.serial;
  return static_cast<std::uint64_t>(voice.status) << 60 | loudnessOf(batch, lane) << 52 |
         voice.serial;
}

// That of its best voice; 0 if they are all fading out.
std::uint64_t priorityOf(const VoiceBatch& batch, Frame now) {
  std::uint64_t priority = 0;
  for (std::size_t n = 0; n < batch.voices().size(); ++n) {
    const Lane lane = batch.voices()[n];
    if (lane.voice().status != VoiceStatus::Fading)
      priority = std::max(priority, priorityOf(batch, lane, now));
  }
  return priority;
}

}  // namespace

std::size_t VoiceStealer::steal(std::size_t count, Frame now) {
  candidates_.clear();
  for (const auto& each : parts_) {
    each->instruments().forEachVoice([&](VoiceBatch& batch, Lane lane) {
      if (lane.voice().status == VoiceStatus::Fading) return;
      candidates_.push_back({priorityOf(batch, lane, now), &batch, lane});
    });
  }
  const std::span victims = std::span(candidates_).first(std::min(count, candidates_.size()));
  std::ranges::nth_element(candidates_, candidates_.begin() + std::ssize(victims), {},
                           &Candidate::priority);
  for (const Candidate& victim : victims) victim.batch->voices().fadeOut(victim.lane, now);
  return victims.size();
}

void VoiceStealer::cutFaintest() {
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
      for (std::size_t n = batch.voices().size(); n-- > 0;) {
        if (fadeOf(batch.voices()[n]) == faintest) batch.voices().remove(batch.voices()[n]);
      }
    });
  }
}

void VoiceStealer::limitNotePatches(Frame now) {
  // More than one may have to go, since a note can bring back a note patch that is fading.
  while (VoiceBatch* batch = notePatchOverLimit(now)) batch->voices().fadeOutAll(now);
}

// The one that will be missed least, or null if there is room for another.
VoiceBatch* VoiceStealer::notePatchOverLimit(Frame now) const {
  std::size_t sounding = 0;
  std::uint64_t lowestPriority = ~std::uint64_t{0};
  VoiceBatch* least = nullptr;
  for (const auto& each : parts_) {
    for (const Instrument* instrument : each->instruments().all()) {
      for (VoiceBatch* batch : instrument->otherBatches()) {
        const std::uint64_t priority = priorityOf(*batch, now);
        sounding += priority > 0;
        if (priority > 0 && priority < lowestPriority) lowestPriority = priority, least = batch;
      }
    }
  }
  return sounding >= kMaxNotePatches ? least : nullptr;
}

void VoiceStealer::cutFadingBatch(Frame now) {
  for (const auto& each : parts_) {
    for (Instrument* instrument : each->instruments().all()) {
      for (VoiceBatch* batch : instrument->otherBatches()) {
        if (priorityOf(*batch, now) == 0) return instrument->drop(*batch);
      }
    }
  }
}

}  // namespace descant
