#include "engine/parts/parts.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <tuple>

#include "engine/modulation/envelope.h"

namespace descant {
namespace {

constexpr std::size_t kInstrumentsKeptFree = 8;
constexpr std::size_t kFewestLanesToShare = 8;  // fewer take less time than waking a thread

}  // namespace

Parts::Parts(const EngineSettings& settings, MixBuffers& buffers)
    : resources_(settings),
      spareBatches_(kSpareBatches, resources_),
      instruments_(kInstruments, resources_, spareBatches_),
      threads_(settings.threads) {
  for (std::size_t n = 0; n < kParts; ++n) {
    parts_.emplace_back(std::make_unique<Part>(instruments_, buffers, resources_, n))
        ->load({&initial_});
  }
}

Part& Parts::part(std::size_t n, Frame now) {
  DESCANT_ASSERT(n < kParts && now >= tickStart() && now <= tickStart() + timing().tick);
  if (now > overLimitAt_) keepToVoiceLimit();
  busy_ |= 1U << n;
  parts_[n]->renderTo(now);
  return *parts_[n];
}

void Parts::renderAllTo(Frame now) {
  for (unsigned left = busy_; left != 0; left &= left - 1) part(std::countr_zero(left), now);
}

// Whatever uses a pool or a mix buffer happens in the same order for any number of threads.
void Parts::renderAllToTickEnd() {
  const Frame end = tickStart() + timing().tick;
  if (overLimitAt_ < end) keepToVoiceLimit();
  unsigned begun = 0, sounding = 0;
  for (unsigned left = busy_; left != 0; left &= left - 1) {
    const int n = std::countr_zero(left);
    if (parts_[n]->now() >= end) continue;
    begun |= 1U << n;
    if (parts_[n]->beginLastSpan(end)) sounding |= 1U << n;
  }
  if (threads_.areUsed() && shareSpans(sounding)) sounding = 0;
  for (; begun != 0; begun &= begun - 1) {
    const int n = std::countr_zero(begun);
    if ((sounding >> n & 1) != 0) parts_[n]->renderSpan();
    parts_[n]->finishSpan(end);
  }
}

// Returns false if they are better left to this thread.
bool Parts::shareSpans(unsigned sounding) {
  const std::size_t lanes = resources_.lanes;
  if (lanes < kFewestLanesToShare || resources_.combLines.mayRunOut(lanes)) return false;
  jobs_.clear();
  for (; sounding != 0; sounding &= sounding - 1) {
    const int n = std::countr_zero(sounding);
    jobs_.add(n, *parts_[n]);
  }
  if (jobs_.size() < 2) return false;
  threads_.run(jobs_, jobs_.size());
  return true;
}

void Parts::jumpToBeat(double position, Frame now) {
  renderAllTo(now);
  resources_.beat.position += position - resources_.beat.positionAt(now, timing().rate);
  for (const auto& each : parts_) each->keyboard().arpeggiator().relocate(now);
  for (unsigned left = busy_; left != 0; left &= left - 1) {
    parts_[std::countr_zero(left)]->instruments().forEachBatch(
        [&](VoiceBatch& batch) { batch.followBeat(now); });
  }
}

void Parts::setControlBus(const SetControlBus& change, Frame now) {
  renderAllTo(now);
  resources_.controlBuses[change.bus] = change.value;
}

void Parts::skip(Frame frames) {
  skipped_ += frames;
  const Frame now = tickStart();
  for (std::size_t n = 0; n < kParts; ++n) part(n, now).skip(frames);
}

void Parts::play(std::size_t n, const NoteStart& start, Frame now) {
  DESCANT_ASSERT(n < kParts);
  Arpeggiator& arpeggiator = parts_[n]->keyboard().arpeggiator();
  if (!arpeggiator.takes(start)) return playOrWait(n, start, now);
  if (arpeggiator.hasDocks()) part(n, now).instruments().current().wake(now);
  arpeggiator.press(start, now);
  arpeggiating_ |= 1U << n;
}

// In order of time, since a note may need all the parts to be rendered up to it.
void Parts::playSteps(Frame end) {
  for (;;) {
    std::size_t first = kParts;
    Frame frame = end;
    for (unsigned left = arpeggiating_; left != 0; left &= left - 1) {
      const int n = std::countr_zero(left);
      const Frame next = parts_[n]->keyboard().arpeggiator().nextStep();
      if (next == kNever) arpeggiating_ &= ~(1U << n);
      if (next < frame) std::tie(first, frame) = std::pair(n, next);
    }
    if (first == kParts) break;
    for (const NoteStart& note : parts_[first]->keyboard().arpeggiator().step(frame)) {
      playOrWait(first, note, frame);
    }
  }
  for (unsigned left = arpeggiating_; left != 0; left &= left - 1) {
    parts_[std::countr_zero(left)]->keyboard().arpeggiator().advanceTo(end);
  }
}

void Parts::playOrWait(std::size_t n, const NoteStart& start, Frame now) {
  if (!part(n, now).keyboard().waitsForSample(start, now)) press(n, start, now);
}

void Parts::press(std::size_t n, const NoteStart& start, Frame now) {
  Part& target = part(n, now);
  if (resources_.lanes >= resources_.laneLimit) makeRoomForLane(now);
  const bool isCrowded = kSpareBatches - spareBatches_.available() >= kMaxNotePatches;
  if (isCrowded && target.keyboard().needsSpareBatch(start)) makeRoomForNotePatch(now);
  target.keyboard().press(start, now);
  if (start.extras != nullptr) {
    if (const auto& event = start.extras->event) target.orbit().follow(*event);
  }
  if (voices() > resources_.voiceLimit) overLimitAt_ = now;
}

void Parts::keepToVoiceLimit() {
  if (overLimitAt_ == kNever) return;
  const Frame now = std::exchange(overLimitAt_, kNever);
  renderAllTo(now);
  if (voices() > resources_.voiceLimit) steal(voices() - resources_.voiceLimit, now);
}

std::size_t Parts::steal(std::size_t count, Frame now) {
  renderAllTo(now);
  return stealer_.steal(count, now);
}

// There are over twice as many lanes as voices, so most of them are fading out by now.
void Parts::makeRoomForLane(Frame now) {
  renderAllTo(now);
  keepToVoiceLimit();
  if (resources_.lanes >= resources_.laneLimit) stealer_.cutFaintest();
}

void Parts::makeRoomForNotePatch(Frame now) {
  renderAllTo(now);
  stealer_.limitNotePatches(now);
  if (spareBatches_.available() == 0) stealer_.cutFadingBatch(now);  // only in a flood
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

void Parts::setMixerParameter(std::size_t n, const SetParameter& change, Frame now) {
  const bool isSolo = change.id == param::mixer<"solo">();
  if (!isSolo && change.id != param::mixer<"mute">()) return part(n, now).setMixerParameter(change);
  const std::bitset<kParts> before = audible();
  (isSolo ? soloed_ : muted_)[n] = change.value != 0;
  const std::bitset<kParts> after = audible();
  for (std::size_t each = 0; each < kParts; ++each) {
    if (after[each] != before[each]) part(each, now).setAudible(after[each]);
  }
}

// Nothing has leaked from a pool, and no voice is left in a part that will not be rendered.
void Parts::checkCounts() const {
  std::size_t lanes = 0, sounding = 0, batches = 0, instruments = 0;
  for (std::size_t n = 0; n < kParts; ++n) {
    const InstrumentStack& stack = parts_[n]->instruments();
    DESCANT_ASSERT((busy_ >> n & 1) != 0 || stack.isSilent());
    instruments += stack.all().size();
    for (const Instrument* each : stack.all()) batches += each->otherBatches().size();
    stack.forEachVoice([&](VoiceBatch&, Lane lane) {
      ++lanes;
      sounding += lane.voice().status != VoiceStatus::Fading;
    });
  }
  DESCANT_ASSERT(lanes == resources_.lanes && sounding == resources_.voices);
  DESCANT_ASSERT(sounding <= resources_.voiceLimit);
  DESCANT_ASSERT(batches + spareBatches_.available() == kSpareBatches);
  DESCANT_ASSERT(instruments + instruments_.available() == kInstruments);
}

void Parts::finishTick() {
  renderAllToTickEnd();
  unsigned waiting = 0;
  for (unsigned left = busy_; left != 0; left &= left - 1) {
    const int n = std::countr_zero(left);
    if (!parts_[n]->keyboard().waitingNotes().isEmpty()) {
      waiting |= 1U << n;
    } else if (!parts_[n]->isBusy()) {
      busy_ &= ~(1U << n);
    }
  }
  if (kChecksInvariants) checkCounts();
  Beat& beat = resources_.beat;
  beat.position = beat.positionAt(beat.frame + timing().tick, timing().rate);
  beat.frame += timing().tick;
  for (; waiting != 0; waiting &= waiting - 1) playWaitingNotes(std::countr_zero(waiting));
}

// The part may have another sound by now, whose sample is late too. The note is then dropped.
void Parts::playWaitingNotes(std::size_t n) {
  parts_[n]->keyboard().waitingNotes().playReady(
      tickStart(), [&](const NoteStart& start) { press(n, start, tickStart()); });
}

}  // namespace descant
