#include "control/handlers/handlers.h"

namespace descant {
namespace {

void answerSync(ControlServices& services, const OscRequest& request) {
  request.expectArguments(0, 1);
  OscMessage answer{"/synced", request.arguments()};
  if (!services.saving.contains(request.client.get())) {
    return services.replies.sendWhenPassed(request.client, std::move(answer),
                                           services.stage.settledFrame(request.frame));
  }
  // Jobs end in order, so this one ends after the saves.
  services.worker.run([] {},
                      [&services, client = request.client, answer = std::move(answer)] {
                        services.replies.sendWhenPassed(client, answer,
                                                        services.stage.settledFrame(kAtOnce));
                      });
}

}  // namespace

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

void panicFor(ControlServices& services, const OscRequest& request) {
  services.stage.panic(request.frame);
  services.dispatcher.clearSchedule();
}

void addServerCommands(ControlServices& services) {
  services.book.add({
      .address = "/sync",
      .arguments = "id",
      .description = "Answers /synced id once the sender's earlier untimed messages have acted",
      .run = [&](const OscRequest& request) { answerSync(services, request); },
      .types = "i",
  });
  services.book.add({
      .address = "/panic",
      .description = "Fades all sound, lifts the pedals and empties the schedule",
      .run = [&](const OscRequest& request) { panicFor(services, request); },
      .isVital = alwaysVital,
  });
}

}  // namespace descant
