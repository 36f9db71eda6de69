#include "engine/parts/arpeggiator.h"

#include <algorithm>
#include <cmath>

namespace descant {
namespace {

constexpr double kGraceSeconds = 0.01;  // after a step, in which a key still gets it
constexpr double kSameBeat = 1e-7;

}  // namespace

Arpeggiator::Arpeggiator(const InstrumentStack& instruments, Resources& resources,
                         const Pedals& pedals)
    : instruments_(instruments), resources_(resources), pedals_(pedals) {
  keys_.reserve(kMaxKeys);
  notes_.reserve(kMaxKeys);
}

void Arpeggiator::press(const NoteStart& start, Frame now) {
  liftDue(now);
  if (std::ranges::none_of(keys_, &HeldKey::isDown)) unlatch({});
  const bool isFirst = keys_.empty();
  Frame liftAt = kNever;
  if (start.note.seconds != kUntilReleased) {
    liftAt = now + resources_.timing.frames(std::min(start.note.seconds, 1e9F));
  }
  std::erase_if(keys_, [&](const HeldKey& held) {
    const bool isSame = held.key.note == start.note.note && held.key.channel == start.channel &&
                        held.key.sender == start.sender;
    if (isSame && held.isDown) liftAt = std::max(liftAt, held.key.liftAt);
    return isSame;
  });
  if (keys_.size() == kMaxKeys) keys_.erase(keys_.begin());

  HeldKey& held = keys_.emplace_back(HeldKey{.start = start, .serial = ++lastSerial_});
  held.key = {
      .note = start.note.note, .sender = start.sender, .channel = start.channel, .liftAt = liftAt};
  held.start.glide.reset();
  held.start.overrides = start.overrides.last(std::min(start.overrides.size(), kMaxOverrides));
  std::ranges::copy(held.start.overrides, held.overrides.begin());

  if (isFirst) {
    place_.reset();
    relocate(now);
  }
  hasLateKeys_ = mode() == ArpMode::Chord && lastStepFrame_ &&
                 now - *lastStepFrame_ <= resources_.timing.frames(kGraceSeconds);
}

void Arpeggiator::liftKey(HeldKey& held) const {
  if (std::exchange(held.isDown, false))
    held.isLatched = parameters().value(param::arp<"latch">()) != 0;
}

void Arpeggiator::lift(const KeyFilter& keys) {
  for (HeldKey& held : keys_) {
    if (keys(held.key)) liftKey(held);
  }
  dropUnheld();
}

void Arpeggiator::liftDue(Frame now) {
  for (HeldKey& held : keys_) {
    if (held.key.liftAt <= now) liftKey(held);
  }
  dropUnheld();
}

void Arpeggiator::unlatch(const KeyFilter& keys) {
  for (HeldKey& held : keys_) held.isLatched = held.isLatched && !keys(held.key);
  dropUnheld();
}

void Arpeggiator::express(const KeyFilter& keys, Expression kind, float value) {
  for (HeldKey& held : keys_) {
    const bool hasLeftChannel = keys.channel && !keys.note && !held.isDown;
    if (keys(held.key) && !hasLeftChannel) {
      held.start.expression[static_cast<std::size_t>(kind)] = value;
    }
  }
}

void Arpeggiator::catchInSostenuto() {
  for (HeldKey& held : keys_) held.isInSostenuto = held.isDown;
}

void Arpeggiator::dropUnheld() {
  std::erase_if(keys_, [&](const HeldKey& held) {
    return !held.isDown && !held.isLatched && !pedals_.hold(held.isInSostenuto);
  });
}

void Arpeggiator::followSettings() {
  if (mode() == ArpMode::Off) clear();
  if (parameters().value(param::arp<"latch">()) == 0) unlatch({});
}

bool Arpeggiator::holdsDown(const Key& key) const {
  const KeyFilter same{key.note, key.sender, key.channel};
  return std::ranges::any_of(keys_,
                             [&](const HeldKey& held) { return held.isDown && same(held.key); });
}

bool Arpeggiator::hasDocks() const {
  constexpr std::array kDocked{param::arp<"rate">(), param::arp<"gate">(), param::arp<"swing">()};
  return std::ranges::any_of(
      kDocked, [&](ParamId id) { return (parameters().flags(id) & ParameterSet::Docked) != 0; });
}

// Docks are worked out only while the instrument is awake.
float Arpeggiator::dockedValue(ParamId id) const {
  const Instrument& instrument = instruments_.current();
  const bool isDocked = (parameters().flags(id) & ParameterSet::Docked) != 0;
  return isDocked && instrument.isAwake() ? instrument.mainBatch().sharedValue(id)
                                          : parameters().value(id);
}

// 0.333 is a triplet, or the steps would drift off the beat.
double Arpeggiator::beatsPerStep() const {
  const double parts = 96 * std::exp2(double{dockedValue(param::arp<"rate">())});
  return (std::abs(parts / std::round(parts) - 1) < 0.005 ? std::round(parts) : parts) / 96;
}

double Arpeggiator::stepAfter(double beat) const {
  const double length = beatsPerStep();
  const double even = std::floor(beat / (2 * length)) * 2 * length;
  const double odd = even + (1 + dockedValue(param::arp<"swing">()) / 2.0) * length;
  return odd > beat ? odd : even + 2 * length;
}

Frame Arpeggiator::nextStep() const {
  if (keys_.empty()) return kNever;
  if (hasLateKeys_) return now_;
  const double frame = resources_.beat.frameOf(stepAfter(doneTo_), resources_.timing.rate);
  return std::max<Frame>(std::llround(frame), now_);
}

void Arpeggiator::advanceTo(Frame now) {
  if (now <= now_) return;
  now_ = now;
  doneTo_ = std::max(doneTo_, beatAt(now - 1));
}

// A step that has only just passed is played, unless it has been.
void Arpeggiator::relocate(Frame now) {
  now_ = now;
  doneTo_ = beatAt(now - resources_.timing.frames(kGraceSeconds)) - kSameBeat;
  if (lastStepFrame_ && now - *lastStepFrame_ < resources_.timing.frames(5 * kGraceSeconds)) {
    const double next = stepAfter(doneTo_);
    const double apart = resources_.beat.frameOf(next, resources_.timing.rate) -
                         static_cast<double>(*lastStepFrame_);
    const bool isSameTime = std::abs(apart) < kGraceSeconds * resources_.timing.rate;
    if (isSameTime || std::abs(next - lastStep_) < kSameBeat) {
      lastStep_ = next;
      doneTo_ = next + kSameBeat;
    }
  }
  if (std::abs(stepAfter(doneTo_)) < kSameBeat) place_.reset();
}

void Arpeggiator::skip(Frame frames) {
  for (HeldKey& held : keys_) {
    if (held.key.liftAt != kNever) held.key.liftAt -= frames;
  }
}

std::span<const NoteStart> Arpeggiator::step(Frame now) {
  const bool isForLateKeys = std::exchange(hasLateKeys_, false);
  now_ = now;
  if (!isForLateKeys) {
    lastStep_ = stepAfter(doneTo_);
    lastStepFrame_ = now;
    // A dock may move the grid, and must not bring the same step round again.
    doneTo_ = lastStep_ + beatsPerStep() / 4;
  }
  notes_.clear();
  liftDue(now);
  if (keys_.empty()) return {};

  const double beats = stepAfter(lastStep_ + beatsPerStep() / 4) - lastStep_;
  const double end = lastStep_ + dockedValue(param::arp<"gate">()) * beats;
  const double rate = resources_.timing.rate;
  const double seconds =
      (std::round(resources_.beat.frameOf(end, rate)) - static_cast<double>(now)) / rate;
  if (mode() != ArpMode::Chord) {
    const Choice choice = choose();
    place_ = choice.place;
    addNote(*choice.held, choice.place.octave, seconds);
    return notes_;
  }
  if (!isForLateKeys || !place_) place_ = {place_ ? (place_->octave + 1) % octaves() : 0};
  for (HeldKey& held : keys_) {
    if (!isForLateKeys || !held.hasSounded) addNote(held, place_->octave, seconds);
  }
  return notes_;
}

// The nearest place past the present one; from the far end if there is no present one.
Arpeggiator::Choice Arpeggiator::neighbour(bool goesUp) {
  const auto isBefore = [&](const Place& one, const Place& other) {
    return goesUp ? one < other : other < one;
  };
  Choice best;
  for (int octave = 0; octave < octaves(); ++octave) {
    for (HeldKey& held : keys_) {
      // MPE can hold one key twice.
      const double rank = mode() == ArpMode::Played
                              ? held.serial
                              : held.start.playedKey() + held.key.channel * 1e-6;
      const Place place{octave, rank};
      if (place_ && !isBefore(*place_, place)) continue;
      if (best.held == nullptr || isBefore(place, best.place)) best = {&held, place};
    }
  }
  return best;
}

Arpeggiator::Choice Arpeggiator::choose() {
  if (mode() == ArpMode::Random) {
    const std::size_t n = resources_.random.next() % (keys_.size() * octaves());
    return {&keys_[n % keys_.size()], {static_cast<int>(n / keys_.size())}};
  }
  if (mode() != ArpMode::UpDown || !place_) goesUp_ = mode() != ArpMode::Down;
  Choice choice = neighbour(goesUp_);
  if (choice.held == nullptr && mode() == ArpMode::UpDown) {
    goesUp_ = !goesUp_;
    choice = neighbour(goesUp_);
  }
  if (choice.held != nullptr) return choice;
  place_.reset();
  return neighbour(goesUp_);
}

void Arpeggiator::addNote(HeldKey& held, int octave, double seconds) {
  held.hasSounded = true;
  NoteStart& note = notes_.emplace_back(held.start);
  note.overrides = std::span(held.overrides).first(held.start.overrides.size());
  note.note.seconds = static_cast<float>(std::max(seconds, 0.0));
  note.arpOctave = octave;
}

}  // namespace descant
