#include "control/feedback/topics.h"

#include <fmt/core.h>

#include "protocol/osc/address.h"

namespace descant::topic {
namespace {

// `parameter` is null for a list and for a name.
struct Subject {
  std::size_t part = 0;
  const Parameter* parameter = nullptr;
};

Subject subjectOf(std::size_t topic) {
  if (topic < kFirstServerValue) return {};
  if (topic < kFirstOfParts) return {0, &parameters()[kPartParams + topic - kFirstServerValue]};
  const std::size_t part = (topic - kFirstOfParts) / kPerPart;
  if (topic == presetName(part) || topic == tuningName(part)) return {part};
  return {part, &parameters()[(topic - value(part, 0)) % kPartParams]};
}

std::vector<OscMessage> underEveryName(const std::string& prefix, const Subject& subject,
                                       const std::vector<OscValue>& arguments) {
  std::vector<OscMessage> all = {
      {prefix + fullAddress(subject.part, *subject.parameter), arguments}};
  if (const std::string& alias = subject.parameter->alias; !alias.empty()) {
    all.push_back({prefix + partPrefix(subject.part) + "/" + alias, arguments});
  }
  return all;
}

std::vector<OscMessage> listOfNames(const std::string& address,
                                    const std::vector<std::string>& names) {
  return {{address, {names.begin(), names.end()}}};
}

}  // namespace

bool isDock(std::size_t topic) {
  const Subject subject = subjectOf(topic);
  return subject.parameter && topic != value(subject.part, subject.parameter->id);
}

std::optional<std::size_t> find(std::string_view address) {
  if (address == "/setup/name") return kSetupName;
  const AddressPieces pieces = splitAddress(address);
  const bool hasPart = !pieces.part.empty();
  const std::size_t part = pieces.partNumber.value_or(1) - 1;
  if (pieces.isNormalized || part >= kParts || !address.starts_with('/')) return std::nullopt;
  if (hasPart && pieces.part != partPrefix(part)) return std::nullopt;
  if (pieces.rest == "/preset/name") return presetName(part);
  const Parameter* const parameter = findParameter(pieces.rest);
  if (!parameter || (hasPart && parameter->id >= kPartParams)) return std::nullopt;
  return value(part, parameter->id);
}

std::vector<OscMessage> messages(const Model& model, std::size_t topic) {
  if (topic == kPresetList) return listOfNames("/preset/list", model.presetNames);
  if (topic == kWaveList) return listOfNames("/wave/list", model.waveNames());
  if (topic == kSetupList) return listOfNames("/setup/list", model.setupNames);
  if (topic == kSetupName) return {{"/setup/name", {model.setupName}}};
  if (topic == kSampleList) return {sampleListMessages(model.sampleCounts).front()};
  const Subject subject = subjectOf(topic);
  const auto [part, parameter] = subject;
  if (topic == tuningName(part)) {
    const auto& tuning = model.parts[part].tuning;
    return listOfNames(partPrefix(part) + "/tuning/name", tuning.value_or(PartTuning{}).files);
  }
  if (!parameter) return {{partPrefix(part) + "/preset/name", {model.parts[part].presetName}}};
  if (isDock(topic)) return model.dockMessages(part, partPrefix(part), parameter->id);
  return underEveryName("", subject, model.value(part, *parameter));
}

std::vector<OscMessage> normalisedMessages(const Model& model, std::size_t topic) {
  const Subject subject = subjectOf(topic);
  if (topic == kSetupName || topic == presetName(subject.part)) return messages(model, topic);
  if (!subject.parameter || !subject.parameter->isNumber() || isDock(topic)) return {};
  return underEveryName("/norm", subject, {model.normalValue(subject.part, *subject.parameter)});
}

OscMessage detachment(std::size_t topic) {
  const Subject subject = subjectOf(topic);
  return {partPrefix(subject.part) + "/dock/detach", {subject.parameter->address}};
}

void Set::add(std::size_t topic) {
  if (size_ == 0) cursor_ = 0;
  if (!members_[topic]) ++size_;
  members_[topic] = true;
}

bool Set::remove(std::size_t topic) {
  if (!members_[topic]) return false;
  members_[topic] = false;
  --size_;
  return true;
}

std::size_t Set::take() {
  for (;;) {
    const std::size_t topic = cursor_++ % kCount;
    if (remove(topic)) return topic;
  }
}

}  // namespace descant::topic
