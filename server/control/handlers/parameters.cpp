#include "control/handlers/handlers.h"
#include "control/midi/zones.h"
#include "control/model/values.h"
#include "protocol/bad_input.h"
#include "protocol/osc/address.h"
#include "protocol/osc/arguments.h"
#include "protocol/osc/pattern.h"

namespace descant {
namespace {

constexpr double kMaxGlideSeconds = 86400;

void answerQuery(ControlServices& services, const OscRequest& request) {
  for (const ParameterTarget& target : request.targets) {
    const Parameter& parameter = parameters()[target.id];
    const Frame frame = services.changes.answerFrame(
        request.frame, parameter.isNumber() ? Scope::ofNumber(target.part, target.id)
                                            : Scope{target.part, Scope::kStructure});
    const Model& model = services.changes.modelAt(frame);
    OscMessage answer{request.message.address};
    if (isPattern(answer.address)) {
      answer.address = fmt::format("{}{}/{}", request.isNormalized ? "/norm" : "",
                                   target.hasPartPrefix ? partPrefix(target.part) : "",
                                   target.isAlias ? parameter.alias : parameter.address);
    }
    answer.arguments = request.isNormalized
                           ? std::vector<OscValue>{model.normalValue(target.part, parameter)}
                           : model.value(target.part, parameter);
    services.replies.send(request.client, std::move(answer), frame);
  }
}

// What the names in a message have led to.
struct FetchedNames {
  FetchedWaves waves;
  SampleSetPointer sampleSet;
};

struct CheckedValue {
  float number = 0;
  float seconds = 0;
  std::vector<OscValue> list;
  NamedWaves waves;
};

CheckedValue checkValue(ControlServices& services, const OscRequest& request,
                        const ParameterTarget& target, const FetchedWaves& fetched) {
  const Parameter& parameter = parameters()[target.id];
  const std::vector<OscValue>& arguments = request.arguments();
  CheckedValue value;
  if (!parameter.isNumber()) {
    value.list = toParameterList(parameter, arguments);
    if (!parameter.namesWaves()) return value;
    value.waves = takeWaves(services.changes.modelAt(request.frame), target.part, fetched,
                            parameter, value.list);
    return value;
  }
  request.expectArguments(1, 2);
  value.number = request.isNormalized ? parameter.fromNormal(toNumber(arguments[0]))
                                      : toParameterValue(parameter, arguments[0]);
  if (arguments.size() == 2) {
    value.seconds = static_cast<float>(std::clamp(toNumber(arguments[1]), 0.0, kMaxGlideSeconds));
  }
  return value;
}

// A pattern changes all of its parameters or none.
void setParameters(ControlServices& services, const OscRequest& request,
                   const FetchedNames& fetched) {
  std::vector<CheckedValue> values;
  values.reserve(request.targets.size());
  for (const ParameterTarget& target : request.targets) {
    values.push_back(checkValue(services, request, target, fetched.waves));
  }
  auto value = values.begin();
  for (const ParameterTarget& target : request.targets) {
    const Parameter& parameter = parameters()[target.id];
    const RequestContext context{target.part, request.frame, request.client};
    const bool isLowerZone = target.id == param::mpeMembers(MpeZones::kLowerMaster);
    if (isLowerZone || target.id == param::mpeMembers(MpeZones::kUpperMaster)) {
      setMpeZone(services, context, isLowerZone ? MpeZones::kLowerMaster : MpeZones::kUpperMaster,
                 static_cast<int>(value->number));
    } else if (parameter.isNumber()) {
      services.editor.setNumber(context, parameter, value->number, value->seconds);
    } else if (parameter.kind == ValueKind::SampleSet) {
      services.editor.setSampleSet(context, fetched.sampleSet);
    } else {
      services.editor.setList(context, parameter, std::move(value->list), value->waves);
    }
    ++value;
  }
}

Preparation<FetchedNames> prepareParameters(ControlServices& services, const OscRequest& request) {
  if (request.arguments().empty()) return {};
  std::set<std::string> keys;
  std::string setName;
  for (const ParameterTarget& target : request.targets) {
    const Parameter& parameter = parameters()[target.id];
    if (parameter.isNumber()) continue;
    const std::vector<OscValue> list = toParameterList(parameter, request.arguments());
    if (parameter.kind == ValueKind::SampleSet) setName = std::get<std::string>(list.front());
    for (std::string& key : waveKeys(parameter, list)) keys.insert(std::move(key));
  }
  return prepareBoth<FetchedNames>(prepareWaves(services, request, {keys.begin(), keys.end()}),
                                   prepareSampleSet(services, setName));
}

}  // namespace

void addParameterCommand(ControlServices& services) {
  services.commands.setParameterCommand(PreparedCommand<FetchedNames>{
      .prepare = std::bind_front(prepareParameters, std::ref(services)),
      .run =
          [&](const OscRequest& request, const FetchedNames& fetched) {
            if (request.arguments().empty()) return answerQuery(services, request);
            setParameters(services, request, fetched);
          },
  });
}

}  // namespace descant
