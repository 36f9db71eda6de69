// Tidal and Strudel, which take Descant for SuperDirt.
#include <cmath>

#include "control/dirt/dirt_event.h"
#include "control/dirt/dirt_filters.h"
#include "control/dirt/part_note_patch.h"
#include "control/handlers/handlers.h"
#include "engine/engine_handle.h"

namespace descant {
namespace {

constexpr std::string_view kPanicSound = "superpanic";
constexpr double kBeatsPerCycle = 4;

// An orbit's effect fades out once no event has asked for it for this long. Doing so at the first
// event without it would chop the tails in a stack of wet and dry patterns.
constexpr double kEffectIdleSeconds = 4;
constexpr float kEffectFadeSeconds = 1;

// Resonance 0 is flat, and 1 has a peak of 26 dB.
double qOfResonance(double resonance) {
  return std::sqrt(0.5) * std::pow(20 / std::sqrt(0.5), std::clamp(resonance, 0.0, 1.0));
}

// SuperDirt adds that much of the effect to the dry sound.
double mixOfSend(double send) { return std::max(send, 0.0) / (1 + std::max(send, 0.0)); }

// From 0.3 s at size 0 to 12 s at size 1.
double reverbSecondsOfSize(double size) { return 0.3 * std::pow(40, std::clamp(size, 0.0, 1.0)); }

Override overrideOf(ParamId id, double value) { return {id, parameters()[id].constrain(value)}; }

class DirtHandler {
 public:
  explicit DirtHandler(ControlServices& services) : services_(services), feed_(services.feed) {}

  // Null for a sound that is no preset.
  Preparation<PresetPointer> prepare(const OscRequest& request) {
    const std::string name = DirtEvent(request.arguments()).sound();
    if (name == kPanicSound) return {};
    try {
      checkName(name);
    } catch (const BadInput&) {
      return {};  // as for any unknown sound
    }
    if (const auto known = services_.presets.recall(name)) return {*known};
    return {.job = [&presets = services_.presets, name] { return presets.find(name); }};
  }

  // Every key is read before anything changes, as any of them may be refused.
  void play(const OscRequest& request, const PresetPointer& preset) {
    const DirtEvent event(request.arguments());
    if (event.sound() == kPanicSound) return panicFor(services_, request);
    const RequestContext context{event.part(), request.frame, request.client};
    DirtNote voice{event.note(), {}, preset ? preset->patch : nullptr};
    const auto overrideFrom = [&](const char* key, ParamId id, double scale, double offset) {
      const auto value = event.number(key);
      if (value) voice.overrides.push_back(overrideOf(id, *value * scale + offset));
    };
    overrideFrom("pan", param::voice<"pan">(), 2, -1);
    overrideFrom("attack", param::segment<"time">(0, 0), 1, 0);
    overrideFrom("release", param::env<"release">(0), 1, 0);
    addFilters(event, context, voice);
    const auto cps = event.number("cps");
    const auto cycle = event.cycle();
    const OrbitEffect echo{EffectType::Echo, event.number("delay"), event.number("delaytime"),
                           event.number("delayfeedback")};
    const OrbitEffect reverb{EffectType::Reverb, event.number("room"),
                             reverbSecondsOfSize(event.number("size").value_or(0.5))};

    if (cps && *cps > 0) change(context, param::server<"tempo">(), *cps * 60 * kBeatsPerCycle);
    if (cycle) feed_.send(context, FollowBeat{*cycle * kBeatsPerCycle});
    applyEffect(context, echo, 0);
    applyEffect(context, reverb, 1);
    if (voice.note.velocity > 0) {
      feed_.play(context, voice.note, voice.overrides, voice.notePatch);
    }
  }

 private:
  struct DirtNote {
    NoteOn note;
    std::vector<Override> overrides;
    std::shared_ptr<const Patch> notePatch;
  };
  struct OrbitEffect {
    EffectType type;
    std::optional<double> send;
    std::optional<double> seconds;
    std::optional<double> feedback;
  };
  struct EffectUse {
    Frame frame;
    float mix;
  };

  const Model& modelAt(const RequestContext& context) const {
    return services_.changes.modelAt(context.frame);
  }

  void addFilters(const DirtEvent& event, const RequestContext& context, DirtNote& voice) {
    const auto low = event.number("cutoff");
    const auto high = event.number("hcutoff");
    if (!low && !high) return;
    const DirtFilters::Wanted wanted{low.has_value(), high.has_value(),
                                     static_cast<std::size_t>(std::lround(voice.note.note))};
    if (!voice.notePatch) {
      voice.notePatch = partSounds_[context.part].follow(
          modelAt(context).parts[context.part].patch(), voice.overrides);
    }
    const DirtFilters::Variant variant = filters_.variantOf(voice.notePatch, wanted);
    voice.notePatch = variant.patch;
    const auto tune = [&](std::size_t slot, double cutoff, const char* resonanceKey) {
      const double q = qOfResonance(event.number(resonanceKey).value_or(0));
      std::erase_if(voice.overrides, [&](const Override& other) {
        return other.id >= param::kFilter.id(slot, 0) && other.id < param::kFilter.id(slot + 1, 0);
      });
      voice.overrides.push_back(overrideOf(param::filter<"cutoff">(slot), cutoff));
      voice.overrides.push_back(overrideOf(param::filter<"q">(slot), q));
    };
    if (low) tune(variant.lowpassSlot, *low, "resonance");
    if (high) tune(variant.highpassSlot, *high, "hresonance");
  }

  void change(const RequestContext& context, ParamId id, double wanted, float seconds = 0) {
    services_.editor.updateNumber(context, parameters()[id], parameters()[id].constrain(wanted),
                                  seconds);
  }

  // Takes the slot that has the effect already. Otherwise it takes its usual one, unless that holds
  // the orbit's other effect, or is in use while the other slot is free.
  std::size_t slotFor(const RequestContext& context, EffectType type, std::size_t usual) const {
    const auto typeIn = [&](std::size_t slot) {
      return static_cast<EffectType>(
          modelAt(context).number(context.part, param::fx<"type">(slot)));
    };
    const EffectType inUsual = typeIn(usual);
    const EffectType inOther = typeIn(1 - usual);
    if (inUsual == type) return usual;
    const bool holdsSibling = inUsual == EffectType::Echo || inUsual == EffectType::Reverb;
    const bool movesOver = inOther == type || holdsSibling ||
                           (inUsual != EffectType::Off && inOther == EffectType::Off);
    return movesOver ? 1 - usual : usual;
  }

  void applyEffect(const RequestContext& context, const OrbitEffect& effect,
                   std::size_t usualSlot) {
    const std::size_t slot = slotFor(context, effect.type, usualSlot);
    const ParamId type = param::fx<"type">(slot);
    const ParamId mix = param::fx<"mix">(slot);
    const bool isPresent =
        modelAt(context).number(context.part, type) == static_cast<float>(effect.type);
    const Frame frame = std::max(context.frame, feed_.engine() ? feed_.now() : 0);
    std::optional<EffectUse>& use = uses_[context.part][usualSlot];
    if (!effect.send) {
      if (!use || !feed_.engine()) return;
      const double idle = static_cast<double>(frame - use->frame) / feed_.engine()->settings().rate;
      if (std::abs(idle) < kEffectIdleSeconds) return;
      const bool isUntouched = isPresent && modelAt(context).number(context.part, mix) == use->mix;
      if (isUntouched) change(context, mix, 0, kEffectFadeSeconds);
      use.reset();
    } else if (*effect.send > 0 || isPresent) {
      change(context, mix, mixOfSend(*effect.send));
      if (effect.seconds) {
        change(context, param::fx<"time">(slot), *effect.seconds);
        change(context, param::fx<"sync">(slot), 0);
      }
      if (effect.feedback) change(context, param::fx<"feedback">(slot), *effect.feedback);
      change(context, type, static_cast<double>(effect.type));
      use = {frame, modelAt(context).number(context.part, mix)};
    }
  }

  ControlServices& services_;
  EngineFeed& feed_;
  DirtFilters filters_;
  std::array<PartNotePatch, kParts> partSounds_;
  std::array<std::array<std::optional<EffectUse>, kEffectSlots>, kParts> uses_;
};

}  // namespace

void addDirtCommands(ControlServices& services) {
  const auto handler = std::make_shared<DirtHandler>(services);
  services.commands.add(PreparedCommand<PresetPointer>{
      .address = "/dirt/play",
      .prepare = std::bind_front(&DirtHandler::prepare, handler),
      .run = std::bind_front(&DirtHandler::play, handler),
      .urgency =
          [](const OscRequest& request) {
            const bool panics = DirtEvent(request.arguments()).sound() == kPanicSound;
            return panics ? Urgency::Panic : Urgency::Ordinary;
          },
  });
  services.commands.add({
      .address = "/dirt/handshake",
      .run =
          [](const OscRequest& request) {
            request.reply({"/dirt/handshake/reply", {std::string("&controlBusIndices"), 0}});
          },
  });
}

}  // namespace descant
