#include "control/handlers/midi_map.h"

#include "control/model/values.h"
#include "protocol/midi/midi_controllers.h"

namespace descant {
namespace {

// Not those that a keyboard sends by itself, with a program change or a setting, nor its pedals.
bool isLearnable(std::uint8_t controller) {
  return !cc::isForRpn(controller) && controller != cc::kBank && controller != cc::kBankFine &&
         !cc::isPedal(controller) && controller < cc::kSoundOff;
}

// A knob's centre, 64, is exactly 0 on a parameter that goes both ways. Files go one to a step.
float valueOfController(const Parameter& parameter, std::uint8_t position) {
  if (parameter.id == param::sample<"index">()) return position;
  if (parameter.range.min != -parameter.range.max) return parameter.fromNormal(position / 127.0);
  return parameter.fromNormal(0.5 + (position - 64) / (position > 64 ? 126.0 : 128.0));
}

const Parameter& toMappable(const OscValue& value) {
  const Parameter& parameter = toParameter(value);
  if (!parameter.isNumber()) {
    throw BadInput("{} is not a number, so no controller can set it", parameter.address);
  }
  return parameter;
}

std::uint8_t toController(const OscValue& value) {
  return toWhole(value, 0, cc::kSoundOff - 1, "a controller");
}

OscMessage mappingMessage(const std::string& prefix, std::int32_t controller, ParamId id) {
  return {prefix + "/midi/map", {parameters()[id].address, controller}};
}

}  // namespace

void MidiMap::move(RequestContext context, const MidiMessage& message) {
  const std::uint8_t number = message.data1;
  for (context.part = 0; context.part < kParts; ++context.part) {
    if (services_.changes.modelAt(context.frame).channelOf(context.part) != message.channel())
      continue;
    if (auto& pending = pendingLearns_[context.part]; pending && isLearnable(number)) {
      const PendingLearn learnt = *pending;
      pending.reset();
      services_.editor.mapController(context, number, learnt.parameter->id);
      services_.replies.send(learnt.client,
                             mappingMessage(learnt.prefix, number, learnt.parameter->id),
                             context.frame);
    }
    const auto mapped = services_.changes.modelAt(context.frame).parts[context.part].controllers;
    for (const auto& [controller, id] : mapped) {
      if (controller != number) continue;
      services_.editor.setNumber(context, parameters()[id],
                                 valueOfController(parameters()[id], message.data2));
    }
  }
}

void MidiMap::learn(const OscRequest& request) {
  request.expectArguments(0, 2);
  if (request.arguments().size() == 2) return map(request);
  std::optional<PendingLearn> pending;
  if (!request.arguments().empty()) {
    pending = {&toMappable(request.arguments()[0]), request.client, partPrefixOf(request)};
  }
  pendingLearns_[request.part] = pending;
}

void MidiMap::map(const OscRequest& request) {
  request.expectArguments(0, 2);
  const std::vector<OscValue>& arguments = request.arguments();
  const Parameter* parameter = arguments.empty() ? nullptr : &toMappable(arguments[0]);
  if (parameter && arguments.size() == 2) {
    return services_.editor.mapController(contextOf(request), toController(arguments[1]),
                                          parameter->id);
  }
  const PartAnswer answer = askAboutPart(services_, request);
  for (const auto& [controller, id] : answer.part.controllers) {
    if (parameter && parameter->id != id) continue;
    services_.replies.send(request.client, mappingMessage(partPrefixOf(request), controller, id),
                           answer.frame);
  }
}

void MidiMap::unmap(const OscRequest& request) {
  request.expectArguments(1, 2);
  const Parameter& parameter = toMappable(request.arguments()[0]);
  std::optional<std::uint8_t> only;
  if (request.arguments().size() == 2) only = toController(request.arguments()[1]);
  services_.editor.unmapController(contextOf(request), only, parameter.id);
  auto& pending = pendingLearns_[request.part];
  if (pending && pending->parameter == &parameter) pending.reset();
}

void MidiMap::addCommands() {
  services_.commands.add({
      .address = "/midi/learn",
      .run = [this](const OscRequest& request) { learn(request); },
  });
  services_.commands.add({
      .address = "/midi/map",
      .run = [this](const OscRequest& request) { map(request); },
  });
  services_.commands.add({
      .address = "/midi/unmap",
      .run = [this](const OscRequest& request) { unmap(request); },
  });
}

}  // namespace descant
