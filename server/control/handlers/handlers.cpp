#include "control/handlers/handlers.h"

namespace descant {

std::string partPrefixOf(const OscRequest& request) {
  const std::string& address = request.message.address;
  return address.substr(0, address.size() - request.command->address.size());
}

void replyWithNames(const OscRequest& request, const std::vector<std::string>& names) {
  constexpr std::size_t kMaxReplyBytes = 60000;
  constexpr std::size_t kOverheadBytes = 5;  // a type tag, and padding
  OscMessage answer{request.message.address};
  std::size_t bytes = 0;
  for (const std::string& name : names) {
    if (bytes > kMaxReplyBytes) {
      request.reply(answer);
      answer.arguments.clear();
      bytes = 0;
    }
    bytes += name.size() + kOverheadBytes;
    answer.arguments.emplace_back(name);
  }
  request.reply(std::move(answer));
}

// A sender's jobs end in order, so an empty one will do.
void awaitSaves(ControlServices& services, OscRequest& request) {
  if (services.saves.areUnderWayFor(*request.client)) request.job = [] {};
}

void panicFor(ControlServices& services, const OscRequest& request) {
  services.feed.panic(request.frame);
  services.dispatcher.clearSchedule();
}

PartAnswer askAboutPart(ControlServices& services, const OscRequest& request) {
  const Frame frame = services.changes.answerFrame(request.frame, request.part);
  const Model& model = services.changes.modelAt(frame);
  return {frame, model, model.parts[request.part]};
}

void replyAboutPart(ControlServices& services, const OscRequest& request,
                    const std::function<std::vector<std::string>(const PartModel&)>& read) {
  const PartAnswer answer = askAboutPart(services, request);
  const std::vector<std::string> names = read(answer.part);
  services.replies.send(request.client, {request.message.address, {names.begin(), names.end()}},
                        answer.frame);
}

}  // namespace descant
