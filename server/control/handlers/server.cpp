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
      .run = [&](const OscRequest& request) { answerSync(services, request); },
  });
  services.commands.add({
      .address = "/panic",
      .run = [&](const OscRequest& request) { panicFor(services, request); },
      .urgency = always<Urgency::Panic>,
  });
}

}  // namespace descant
