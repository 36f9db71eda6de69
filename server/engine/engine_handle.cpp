#include "engine/engine_handle.h"

#include "engine/commands/outbox.h"
#include "engine/time/scheduler.h"

namespace descant {
namespace {

std::unique_ptr<Effect> effectOf(float type, const EngineSettings& settings) {
  return makeEffect(static_cast<EffectType>(static_cast<int>(type)), settings.rate, settings.simd);
}

}  // namespace

Player::Player(const EngineSettings& settings)
    : settings_(settings),
      mailbox_(std::make_unique<Mailbox>()),
      outbox_(std::make_unique<Outbox>(*mailbox_)),
      scheduler_(std::make_unique<Scheduler>(settings, *mailbox_)) {}

Player::~Player() = default;

void Player::send(const Stamp& stamp, const Action& action) { outbox_->send({stamp, action}); }

void Player::play(const Stamp& stamp, const NoteOn& note, std::span<const Override> overrides,
                  const std::shared_ptr<const Patch>& guest) {
  if (guest) send(stamp, GuestPatch{outbox_->keep(guest)});
  for (const Override& change : overrides.last(std::min(overrides.size(), kVoiceParams))) {
    send(stamp, change);
  }
  send(stamp, note);
}

void Player::set(const Stamp& stamp, ParamId id, float value, float seconds) {
  constexpr float kLongestGlide = 1e9F;
  SetParameter change{id, value, std::clamp(seconds, 0.F, kLongestGlide)};
  for (std::size_t n = 0; n < kEffectSlots; ++n) {
    if (id == param::fx<"type">(n)) change.effect = outbox_->keep(effectOf(value, settings_));
  }
  send(stamp, change);
}

void Player::load(const Stamp& stamp, const std::shared_ptr<const Patch>& patch) {
  LoadPatch sound{outbox_->keep(patch)};
  for (std::size_t n = 0; n < kEffectSlots; ++n) {
    sound.effects[n] =
        outbox_->keep(effectOf(patch->sound.values[param::fx<"type">(n)], settings_));
  }
  send(stamp, sound);
}

Held<PatchSlot> Player::edit(const Stamp& stamp, const std::shared_ptr<const Patch>& patch) {
  PatchSlot* const slot = outbox_->keep(std::make_unique<PatchSlot>());
  amend(*slot, patch);
  send(stamp, EditPatch{slot});
  return Held(slot);
}

void Player::amend(PatchSlot& edit, const std::shared_ptr<const Patch>& patch) {
  edit.put(outbox_->keep(patch));
}

void Player::tune(const Stamp& stamp, const std::optional<KeyPitches>& pitches) {
  send(stamp, SetTuning{pitches ? outbox_->keep(std::make_unique<Tuning>(*pitches)) : nullptr});
}

std::uint64_t Player::mark(Frame frame) { return outbox_->mark(frame); }
bool Player::hasPassed(std::uint64_t mark) const { return mailbox_->passedMark >= mark; }

void Player::flush() { outbox_->flush(); }
std::size_t Player::backlog() const { return outbox_->backlog(); }
void Player::collect() { outbox_->collect(); }

void Player::flushOffline() {
  do {
    flush();
  } while (mailbox_->commands.consume_all([&](const Command& each) { scheduler_->admit(each); }) >
           0);
}

std::optional<Report> Player::nextReport() {
  Report report;
  if (!mailbox_->reports.pop(report)) return std::nullopt;
  return report;
}

Frame Player::now() const { return mailbox_->now; }

PlayerStatus Player::status() const {
  return {mailbox_->voices, mailbox_->late, mailbox_->dropped, mailbox_->shed};
}

void Player::receiveMidi(std::uint32_t offset, const MidiMessage& message, std::uint32_t period) {
  scheduler_->receiveMidi(offset, message, period);
}

void Player::render(float* left, float* right, std::size_t frames) {
  scheduler_->render(left, right, frames);
}

Frame Player::position() const { return scheduler_->position(); }
void Player::skip(Frame frames) { scheduler_->skip(frames); }
void Player::shed(std::size_t voices) { scheduler_->shed(voices); }
bool Player::isSilent() const { return scheduler_->isSilent(); }

}  // namespace descant
