#include "engine/engine_handle.h"

#include "dsp/effects/delays/rotary.h"
#include "engine/commands/outbox.h"
#include "engine/time/scheduler.h"

namespace descant {
namespace {

std::unique_ptr<Effect> effectOf(float type, const EngineSettings& settings) {
  return makeEffect(static_cast<EffectType>(static_cast<int>(type)), settings.rate, settings.simd);
}

std::unique_ptr<Effect> effectOf(OrbitEffect kind, const EngineSettings& settings) {
  if (kind == OrbitEffect::Rotary) return std::make_unique<Rotary>(settings.rate);
  return makeEffect(kind == OrbitEffect::Echo ? EffectType::Echo : EffectType::Reverb,
                    settings.rate, settings.simd);
}

}  // namespace

EngineHandle::EngineHandle(const EngineSettings& settings)
    : settings_(settings),
      mailbox_(std::make_unique<Mailbox>()),
      outbox_(std::make_unique<Outbox>(*mailbox_)),
      scheduler_(std::make_unique<Scheduler>(settings, *mailbox_)) {}

EngineHandle::~EngineHandle() = default;

// If it is inlined, g++ 14 warns of the bytes that a small action leaves unset.
[[gnu::noinline]] void EngineHandle::send(const Stamp& stamp, const Action& action) {
  outbox_->send({stamp, action});
}

void EngineHandle::play(const Stamp& stamp, const NoteOn& note, std::span<const Override> overrides,
                        const std::shared_ptr<const Patch>& notePatch,
                        std::unique_ptr<NoteExtras> extras) {
  if (notePatch && notePatch->hasComb()) scheduler_->combLines().makeResident();
  if (extras) prepareEvent(stamp.part, notePatch.get(), *extras);
  if (notePatch || extras)
    send(stamp, NoteAttachment{outbox_->keep(notePatch), outbox_->keep(std::move(extras))});
  for (const Override& change : overrides.last(std::min(overrides.size(), kVoiceParams))) {
    send(stamp, change);
  }
  send(stamp, note);
}

// An orbit's effect is installed at once, as a later event may be for an earlier frame.
void EngineHandle::prepareEvent(std::uint8_t part, const Patch* notePatch, NoteExtras& extras) {
  if (!extras.event) return;
  const EventSettings& event = *extras.event;
  const bool isKnown = notePatch != nullptr && notePatch->sound.kit.empty();
  // A drive or hard sync may raise it to 2 at any time.
  const double oversample =
      isKnown ? std::max(2.F, notePatch->sound.values[param::voice<"oversample">()])
              : double{kMaxOversample};
  extras.delays = {event, settings_.rate * oversample};

  for (std::size_t n = 0; n < kOrbitEffects; ++n) {
    if (!event[sendKeyOf(n)] || (orbitEffects_[part] >> n & 1) != 0) continue;
    orbitEffects_[part] |= 1U << n;
    const auto kind = static_cast<OrbitEffect>(n);
    send({kAtOnce, part}, InstallOrbitEffect{kind, outbox_->keep(effectOf(kind, settings_))});
  }
}

void EngineHandle::set(const Stamp& stamp, ParamId id, float value, float seconds) {
  constexpr float kLongestGlide = 1e9F;
  SetParameter change{id, value, std::clamp(seconds, 0.F, kLongestGlide)};
  if (isComb(id, value)) scheduler_->combLines().makeResident();
  if (param::isEffectType(id)) change.effect = outbox_->keep(effectOf(value, settings_));
  send(stamp, change);
}

void EngineHandle::load(const Stamp& stamp, const std::shared_ptr<const Patch>& patch) {
  if (patch->hasComb()) scheduler_->combLines().makeResident();
  LoadPatch sound{outbox_->keep(patch)};
  for (std::size_t n = 0; n < kEffectSlots; ++n) {
    sound.effects[n] =
        outbox_->keep(effectOf(patch->sound.values[param::fx<"type">(n)], settings_));
  }
  send(stamp, sound);
}

AudioRef<PatchSlot> EngineHandle::edit(const Stamp& stamp,
                                       const std::shared_ptr<const Patch>& patch) {
  PatchSlot* const slot = outbox_->keep(std::make_unique<PatchSlot>());
  amend(*slot, patch);
  send(stamp, EditPatch{slot});
  return AudioRef(slot);
}

void EngineHandle::amend(PatchSlot& edit, const std::shared_ptr<const Patch>& patch) {
  edit.put(outbox_->keep(patch));
}

void EngineHandle::tune(const Stamp& stamp, const std::optional<KeyPitches>& pitches) {
  send(stamp, SetTuning{pitches ? outbox_->keep(std::make_unique<Tuning>(*pitches)) : nullptr});
}

void EngineHandle::tuneKeys(const Stamp& stamp, int program, const KeyPitches& pitches,
                            bool movesNotes) {
  send(stamp, SetKeyTunings{outbox_->keep(std::make_unique<Tuning>(pitches)), program, movesNotes});
}

std::uint64_t EngineHandle::mark(Frame frame) { return outbox_->mark(frame); }
bool EngineHandle::hasPassed(std::uint64_t mark) const { return mailbox_->passedMark >= mark; }

void EngineHandle::flush() { outbox_->flush(); }
std::size_t EngineHandle::backlog() const { return outbox_->backlog(); }
void EngineHandle::collect() {
  outbox_->collect();
  scheduler_->keepResident();
}

void EngineHandle::flushOffline() {
  do {
    flush();
  } while (mailbox_->commands.consume_all([&](const Command& each) { scheduler_->admit(each); }) >
           0);
}

std::optional<Report> EngineHandle::nextReport() {
  Report report;
  if (!mailbox_->reports.pop(report)) return std::nullopt;
  return report;
}

std::vector<std::uint8_t> EngineHandle::takeSysex(const SysexReport& report) {
  for (std::uint32_t n = 0; n < report.lostBytes; ++n) mailbox_->sysex.pop();
  std::vector<std::uint8_t> bytes(report.size);
  mailbox_->sysex.pop(bytes.data(), bytes.size());
  return bytes;
}

Meters& EngineHandle::meters() { return mailbox_->meters; }

RenderThreads& EngineHandle::threads() { return scheduler_->threads(); }

Frame EngineHandle::now() const { return mailbox_->now; }

EngineStatus EngineHandle::status() const {
  return {mailbox_->voices, mailbox_->late, mailbox_->dropped, mailbox_->shed};
}

void EngineHandle::receiveMidi(std::uint32_t offset, const MidiMessage& message,
                               std::uint32_t period) {
  scheduler_->receiveMidi(offset, message, period);
}

void EngineHandle::receiveSysex(std::uint32_t offset, std::span<const std::uint8_t> piece,
                                std::uint32_t period) {
  scheduler_->receiveSysex(offset, piece, period);
}

void EngineHandle::render(std::span<float* const> channels, std::size_t frames) {
  scheduler_->render(channels, frames);
}

std::span<const MidiOutReport> EngineHandle::midiOutput() const { return scheduler_->midiOutput(); }

Frame EngineHandle::position() const { return scheduler_->position(); }
void EngineHandle::skip(Frame frames) { scheduler_->skip(frames); }
void EngineHandle::shed(std::size_t voices) { scheduler_->shed(voices); }
bool EngineHandle::isSilent() const { return scheduler_->isSilent(); }

}  // namespace descant
