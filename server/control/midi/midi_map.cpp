#include "control/midi/midi_map.h"

#include "control/model/values.h"
#include "engine/engine_handle.h"
#include "protocol/midi/midi_controllers.h"

namespace descant {
namespace {

constexpr double kLongestPairGap = 0.5;  // seconds

// Not those that a keyboard sends by itself, with a note, a program change or a setting, nor its
// pedals.
bool isLearnable(std::uint8_t controller) {
  return !cc::isForRpn(controller) && controller != cc::kBank && controller != cc::kBankFine &&
         controller != cc::kFineVelocity && !cc::isPedal(controller) && controller < cc::kSoundOff;
}

OscMessage mappingMessage(const std::string& prefix, const Mapping& mapping, KnobMode mode) {
  OscMessage message{prefix + "/midi/map",
                     {parameters()[mapping.second].address, std::int32_t{mapping.first}}};
  if (mode != KnobMode::Absolute) {
    message.arguments.emplace_back(knobModeNames()[static_cast<std::size_t>(mode)]);
  }
  return message;
}

}  // namespace

bool MidiMap::isMapped(const MidiMessage& message) const {
  const Model& model = services_.changes.modelAt(kAtOnce);
  for (std::size_t part = 0; part < kParts; ++part) {
    const bool listens = model.channelOf(part) == message.channel();
    if (listens && model.parts[part].claimedControllers()[message.data1]) return true;
  }
  return false;
}

void MidiMap::move(RequestContext context, const MidiMessage& message) {
  for (context.part = 0; context.part < kParts; ++context.part) {
    if (services_.changes.modelAt(context.frame).channelOf(context.part) != message.channel())
      continue;
    if (learnings_[context.part]) learnFrom(context, message.data1);
    const auto mapped = services_.changes.modelAt(context.frame).parts[context.part].controllers;
    for (const auto& [mapping, mode] : mapped) {
      if (const auto value = valueAfter(context, mapping, mode, message)) {
        services_.editor.setNumber(context, parameters()[mapping.second], *value);
      }
    }
  }
  positions_[message.channel()][message.data1] = message.data2;
}

std::optional<float> MidiMap::valueAfter(const RequestContext& context, const Mapping& mapping,
                                         KnobMode mode, const MidiMessage& message) {
  const auto [controller, id] = mapping;
  const bool isFineHalf = mode == KnobMode::Fine && message.data1 == controller + cc::kFineOffset;
  if (message.data1 != controller && !isFineHalf) return std::nullopt;

  const Parameter& parameter = parameters()[id];
  const float present = services_.changes.modelAt(context.frame).number(context.part, id);
  const std::optional<int> before = positions_[message.channel()][controller];
  const int last = lastPositionOf(mode);
  if (isRelative(mode)) return steppedValue(parameter, present, mode, message.data2);
  if (isFineHalf) {
    const int coarse = before.value_or(positionOfValue(parameter, present, last) >> 7);
    return valueAtPosition(parameter, coarse << 7 | message.data2, last);
  }

  const float value =
      valueAtPosition(parameter, mode == KnobMode::Fine ? message.data2 << 7 : message.data2, last);
  if (mode != KnobMode::Pickup) return value;
  auto& picked = pickedUp_[context.part];
  const bool holdsIt = picked.contains(mapping) && picked[mapping] == present;
  if (holdsIt || picksUp(parameter, present, before, message.data2)) return picked[mapping] = value;
  picked.erase(mapping);
  return std::nullopt;
}

void MidiMap::learnFrom(const RequestContext& context, std::uint8_t number) {
  std::optional<Learning>& pending = learnings_[context.part];
  const Learning learning = *pending;
  const EngineHandle* engine = services_.feed.engine();
  const Frame now = engine ? std::max(context.frame, engine->now()) : 0;
  Mapping mapping{number, learning.parameter->id};
  KnobMode mode = KnobMode::Absolute;

  if (!learning.controller) {
    if (!isLearnable(number)) return;
    pending->controller = number;
    pending->frame = now;
  } else {
    if (number == *learning.controller) return;
    pending.reset();
    mapping.first = std::min(number, *learning.controller);
    const bool isPartner =
        mapping.first < cc::kFineOffset && (number ^ *learning.controller) == cc::kFineOffset;
    const bool isLate = engine && now - learning.frame > kLongestPairGap * engine->settings().rate;
    if (!isPartner || isLate) return;
    services_.editor.unmapController(context, *learning.controller, mapping.second);
    mode = KnobMode::Fine;
  }
  services_.editor.mapController(context, mapping, mode);
  services_.replies.send(learning.client, mappingMessage(learning.prefix, mapping, mode),
                         context.frame);
}

void MidiMap::learn(const OscRequest& request) {
  request.expectArguments(0, 3);
  if (request.arguments().size() >= 2) return map(request);
  std::optional<Learning> learning;
  if (!request.arguments().empty()) {
    learning = {&toMappable(request.arguments()[0]), request.client, partPrefixOf(request)};
  }
  learnings_[request.part] = learning;
}

void MidiMap::map(const OscRequest& request) {
  request.expectArguments(0, 3);
  const std::vector<OscValue>& arguments = request.arguments();
  const Parameter* parameter = arguments.empty() ? nullptr : &toMappable(arguments[0]);
  if (parameter && arguments.size() >= 2) {
    const std::uint8_t controller = toController(arguments[1]);
    const KnobMode mode =
        arguments.size() == 3 ? toKnobMode(arguments[2], controller) : KnobMode::Absolute;
    auto& learning = learnings_[request.part];
    if (learning && learning->controller) learning.reset();
    return services_.editor.mapController(contextOf(request), {controller, parameter->id}, mode);
  }

  const PartAnswer answer = askAboutPart(services_, request);
  for (const auto& [mapping, mode] : answer.part.controllers) {
    if (parameter && parameter->id != mapping.second) continue;
    services_.replies.send(request.client, mappingMessage(partPrefixOf(request), mapping, mode),
                           answer.frame);
  }
}

void MidiMap::unmap(const OscRequest& request) {
  request.expectArguments(1, 2);
  const Parameter& parameter = toMappable(request.arguments()[0]);
  std::optional<std::uint8_t> only;
  if (request.arguments().size() == 2) only = toController(request.arguments()[1]);
  services_.editor.unmapController(contextOf(request), only, parameter.id);
  auto& learning = learnings_[request.part];
  if (learning && learning->parameter == &parameter) learning.reset();
}

void MidiMap::addCommands() {
  services_.commands.add({"/midi/learn", std::bind_front(&MidiMap::learn, this)});
  services_.commands.add({"/midi/map", std::bind_front(&MidiMap::map, this)});
  services_.commands.add({"/midi/unmap", std::bind_front(&MidiMap::unmap, this)});
}

}  // namespace descant
