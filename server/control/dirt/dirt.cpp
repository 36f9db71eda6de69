// The commands of Tidal, Strudel and Sardine, which take Descant for SuperDirt.
#include "control/dirt/dialects.h"
#include "control/dirt/dirt_keys.h"
#include "control/dirt/preset_notes.h"
#include "control/dirt/sample_notes.h"
#include "control/handlers/handlers.h"
#include "control/model/values.h"
#include "engine/events/note_extras.h"
#include "protocol/bad_input.h"
#include "protocol/osc/arguments.h"

namespace descant {
namespace {

constexpr std::string_view kPanicSound = "superpanic";
constexpr double kBeatsPerCycle = 4;
constexpr double kSlowestCps = 1e-3;
constexpr float kStrudelReverbTime = 1;  // as EventKey::ReverbTime: 2 s

std::string senderOf(const OscRequest& request) {
  return request.client ? request.client->name() : "";
}

std::unique_ptr<NoteExtras> extrasOf(const DirtNote& voice, const DirtSound& sound) {
  const bool isEvent = changesSound(voice.settings);
  if (!isEvent && !sound.sample) return nullptr;
  auto extras = std::make_unique<NoteExtras>();
  extras->sample = sound.sample;
  extras->chokesOnlyItsSample = voice.chokesOnlyItsSample;
  if (isEvent) extras->event = voice.settings;
  return extras;
}

class DirtHandler {
 public:
  explicit DirtHandler(ControlServices& services)
      : services_(services), sounds_(services.presets, services.samples) {}

  Preparation<DirtSound> prepare(const OscRequest& request) {
    const DirtEvent event(request.arguments());
    return event.sound() == kPanicSound ? Preparation<DirtSound>() : sounds_.prepare(event);
  }

  // Every key is read before anything changes, as any of them may be refused.
  void play(const OscRequest& request, const DirtSound& sound) {
    const DirtEvent event(request.arguments());
    if (event.sound() == kPanicSound) return panicFor(services_, request);
    const RequestContext context{event.part(), request.frame, request.client};
    const Model& model = services_.changes.modelAt(request.frame);
    const Parameter& tempo = parameters()[param::server<"tempo">()];

    const bool setsTempo = transportSourceOf(model) == TransportSource::Auto;
    // Sardine's `cps` and `cycle` are neither.
    const Dialect dialect = dialects_.of(event, senderOf(request));
    const double givenCps = dialect == Dialect::Sardine ? 0 : event.number("cps").value_or(0);
    const auto cycle = dialect == Dialect::Sardine ? std::nullopt : event.cycle();
    const double cps = givenCps > 0 ? givenCps : model.number(0, tempo.id) / (60 * kBeatsPerCycle);
    const DirtKeys keys{event, dialect, std::max(cps, kSlowestCps)};
    DirtNote voice = sound.sample ? sampleNotes_.noteOf(keys, sound.sampleSeconds)
                                  : presetNotes_.noteOf(keys, sound, model);
    report(request, keys, sound);

    if (givenCps > 0 && setsTempo) {
      services_.editor.updateNumber(context, tempo, tempo.constrain(cps * 60 * kBeatsPerCycle), 0);
    }
    if (cycle) services_.feed.send(context, FollowBeat{*cycle * kBeatsPerCycle});
    if (voice.note.velocity <= 0) return;
    giveFirstReverbTime(keys, voice.settings);
    services_.feed.play(context, voice.note, voice.overrides, voice.patch, extrasOf(voice, sound));
  }

  // Tidal picks its control buses from this list.
  void shakeHands(const OscRequest& request) {
    dialects_.remember(senderOf(request), Dialect::Tidal);
    OscMessage reply{"/dirt/handshake/reply", {std::string("&controlBusIndices")}};
    for (std::size_t bus = 0; bus < kControlBuses; ++bus) {
      reply.arguments.emplace_back(static_cast<std::int32_t>(bus));
    }
    request.reply(std::move(reply));
  }

 private:
  void report(const OscRequest& request, const DirtKeys& keys, const DirtSound& sound) {
    reportUnplayedKeys(keys.event, keys.dialect, sound.sample != nullptr, request,
                       services_.notices);
    if (sound.preset) warnOfMissingSamples(services_, request, *sound.preset);
    if (sound.warning.empty()) return;
    const std::string_view name =
        std::string_view(sound.warning).substr(0, sound.warning.rfind(';'));
    services_.notices.once(request.message.address, name, sound.warning, request.client);
  }

  // An orbit's reverb starts out with Tidal's time.
  void giveFirstReverbTime(const DirtKeys& keys, EventSettings& settings) {
    auto& time = settings[EventKey::ReverbTime];
    const std::size_t part = keys.event.part();
    if (!time && settings[EventKey::ReverbSend] && keys.isStrudel() && !hasReverbTime_[part]) {
      time = {kStrudelReverbTime};
    }
    if (time) hasReverbTime_.set(part);
  }

  ControlServices& services_;
  Dialects dialects_;
  DirtSounds sounds_;
  SampleNotes sampleNotes_;
  PresetNotes presetNotes_;
  std::bitset<kParts> hasReverbTime_;
};

void setControlBuses(ControlServices& services, const OscRequest& request) {
  constexpr double kLargest = 1e6;
  request.expectArguments(2, 2 * kControlBuses);
  const std::vector<OscValue>& arguments = request.arguments();
  if (arguments.size() % 2 != 0) throw BadInput("it takes pairs of a bus and a value");
  std::vector<SetControlBus> changes;
  for (std::size_t at = 0; at < arguments.size(); at += 2) {
    changes.push_back(
        {static_cast<std::uint8_t>(toWhole(arguments[at], 0, kControlBuses - 1, "a control bus")),
         static_cast<float>(std::clamp(toNumber(arguments[at + 1]), -kLargest, kLargest))});
  }
  for (const SetControlBus& change : changes) services.feed.send(contextOf(request), change);
}

}  // namespace

void addDirtCommands(ControlServices& services) {
  const auto handler = std::make_shared<DirtHandler>(services);
  services.commands.add(PreparedCommand<DirtSound>{
      .address = "/dirt/play",
      .prepare = std::bind_front(&DirtHandler::prepare, handler),
      .run = std::bind_front(&DirtHandler::play, handler),
      .urgency =
          [](const OscRequest& request) {
            const bool panics = DirtEvent(request.arguments()).sound() == kPanicSound;
            return panics ? Urgency::Panic : Urgency::Ordinary;
          },
  });
  services.commands.add(
      {.address = "/dirt/handshake", .run = std::bind_front(&DirtHandler::shakeHands, handler)});
  services.commands.add({
      .address = "/c_set",
      .run = [&](const OscRequest& request) { setControlBuses(services, request); },
  });
}

}  // namespace descant
