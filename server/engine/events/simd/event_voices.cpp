#include "engine/events/simd/event_voices.h"

#include "engine/events/orbit.h"
#include "engine/events/simd/event_block.h"
#include "engine/voice/simd/amplifier.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {
namespace {

constexpr float kBusLagSeconds = 0.002F;
constexpr float kNearBusValue = 1e-4F;
constexpr float kEndFadeSeconds = 0.001F;
constexpr float kMostEventGain = 16;

void takePanned(const EventBlock& events, Signal voices) {
  const Block& block = events.block;
  const VoiceRows& rows = block.group.rows;
  const Vector gain = velocityGain(block) * block.load(rows.sources[source::kFirstEnvelope]) *
                      block.parameter(param::voice<"level">());
  const SideRamps ramps =
      panned(block, gain, block.load(rows.pan) + events.value(EventKey::Pan, -2, 2));
  for (std::size_t side = 0; side < 2; ++side) {
    const float* const in = side == 0 || voices.right == nullptr ? voices.left : voices.right;
    Ramp ramp = side == 0 ? ramps.left : ramps.right;
    for (std::size_t frame = 0; frame < block.frames; ++frame) {
      hn::Store(block.loadFrame(in, frame * block.stride) * ramp.next(), kFloats,
                events.side(side) + frame * kVectorLanes);
    }
  }
}

// Returns a bit for each voice that ends in this pass.
unsigned fadeAtEnd(const EventBlock& events) {
  const Block& block = events.block;
  const Vector left = events.gather(1, [](const EventSettings& event, double age) {
    return std::min(event.endsAfter - age, 1.0);
  });
  const float seconds = static_cast<float>(block.frames) / block.rate;
  const auto isFading = left < all(seconds + kEndFadeSeconds);
  if (block.frames == 0 || hn::AllFalse(kFloats, isFading)) return 0;
  events.shape(isFading, [&](Vector time) HWY_ATTR {
    return clamp((left - time) * all(1 / kEndFadeSeconds), 0, 1);
  });
  return block.bitsOf(left <= all(seconds));
}

// Back to the block's own stride.
Signal packed(const EventBlock& events) {
  const Block& block = events.block;
  if (!block.isPacked()) return {events.side(0), events.side(1)};
  auto& out = block.pass.scratch.voice;
  for (std::size_t side = 0; side < 2; ++side) {
    for (std::size_t frame = 0; frame < block.frames; ++frame) {
      hn::StoreU(hn::Load(kFloats, events.side(side) + frame * kVectorLanes), kFloats,
                 out[side].data() + frame * block.stride);
    }
  }
  return {out[0].data(), out[1].data()};
}

}  // namespace

Vector modulateEvents(const VoiceLanes& lanes) {
  const Pass& pass = lanes.pass;
  EventRows& rows = lanes.group.event;
  const float share = std::min(1.F, static_cast<float>(pass.frames) / (kBusLagSeconds * pass.rate));
  RowOf<float, kVectorLanes> factors;
  factors.fill(1);
  for (std::size_t n = 0; n < lanes.count; ++n) {
    const std::size_t i = lanes.first + n;
    const Voice& voice = lanes.group.voices[i];
    const EventSettings* const event = voice.event();
    if (event == nullptr) continue;

    // Tidal sends a bus its first value just after the event, for the same frame.
    const bool isStarting = pass.now == voice.key.pressedAt;
    for (std::uint32_t left = rows.onBuses[i]; left != 0; left &= left - 1) {
      const int key = std::countr_zero(left);
      const float target = event->values[key].value_or(EventValue()).with(pass.events->buses);
      float& value = rows.values[key][i];
      const bool arrives = isStarting || std::abs(target - value) < kNearBusValue;
      value = arrives ? target : value + (target - value) * share;
    }

    factors[n] = event->speed;
    if (event->accelerate == 0) continue;
    const auto age =
        static_cast<float>(pass.now - voice.key.pressedAt) + static_cast<float>(pass.frames);
    const float factor = 1 + event->accelerate * std::min(age / (event->seconds * pass.rate), 1.F);
    factors[n] *= event->mayReverse ? factor : std::max(std::abs(factor), 1e-6F);
  }
  return hn::Load(kFloats, factors.data());
}

unsigned amplifyEvents(const Block& block, Signal voices, VoiceSum& sum) {
  const EventBlock events(block);
  takePanned(events, voices);
  if (block.frames > 0) runEventEffects(events);
  const unsigned ended = fadeAtEnd(events);
  const Signal sound = packed(events);

  const Vector level = faded(
      block, block.load(block.group.rows.gain) * events.value(EventKey::Amp, 0, kMostEventGain));
  const Vector kept = all(1) - events.value(EventKey::RotarySend, 0, 1);
  const Ramp direct = heardRamp(block, events.rows.direct,
                                level * kept * events.value(EventKey::Direct, 0, kMostEventGain));
  sum.add(block, sound, direct, direct);

  for (std::size_t n = 0; n < kOrbitEffects; ++n) {
    const float most = sendKeyOf(n) == EventKey::RotarySend ? 1 : kMostEventGain;
    const Ramp send =
        heardRamp(block, events.rows.sends[n], level * events.value(sendKeyOf(n), 0, most));
    const auto& [orbit, gains] = block.pass.events->sends;
    if (send.isZero() || block.frames == 0 || orbit == nullptr) continue;
    sum.finish();  // there is room for one sum at a time
    StereoSum& input = orbit->input(n, block.oversample);
    VoiceSum sent(block.pass.scratch, input.left.data(), input.right.data());
    sent.add(block, sound, {send.value * all(gains[0]), send.step * all(gains[0])},
             {send.value * all(gains[1]), send.step * all(gains[1])});
    sent.finish();
  }
  return ended;
}

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
