#include "control/handlers/handlers.h"

namespace descant {
namespace {

void answerSync(ControlServices& services, const OscRequest& request) {
  request.expectArguments(0, 1);
  // A frame means nothing after a wait, in which the engine may be replaced.
  const Frame frame = services.saves.areUnderWayFor(*request.client) ? kAtOnce : request.frame;
  services.saves.after(*request.client, [&services, request, frame] {
    services.replies.sendWhenPassed(request.client, {"/synced", request.arguments()}, frame);
  });
}

}  // namespace

void addServerCommands(ControlServices& services) {
  services.commands.add({
      .address = "/sync",
      .arguments = "id",
      .description = "Answers /synced id once the sender's earlier untimed messages have acted",
      .run = [&](const OscRequest& request) { answerSync(services, request); },
      .types = "i",
  });
  services.commands.add({
      .address = "/panic",
      .description = "Fades all sound, lifts the pedals and empties the schedule",
      .run = [&](const OscRequest& request) { panicFor(services, request); },
      .urgency = always<Urgency::Panic>,
  });
}

}  // namespace descant
