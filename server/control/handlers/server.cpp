#include "control/handlers/handlers.h"

namespace descant {
namespace {

void answerSync(ControlServices& services, const OscRequest& request) {
  request.expectArguments(0, 1);
  OscMessage answer{"/synced", request.arguments()};
  if (!services.saves.areUnderWayFor(*request.client)) {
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
      .urgency = always<Urgency::Panic>,
  });
}

}  // namespace descant
