// Undo, and the questions that an editor asks about a part.
#include "control/handlers/handlers.h"
#include "engine/engine_handle.h"

namespace descant {
namespace {

void answerAboutPart(ControlServices& services, const OscRequest& request,
                     const std::function<std::vector<OscValue>(const PartModel&)>& read) {
  const PartAnswer answer = askAboutPart(services, request);
  services.replies.send(request.client, {request.message.address, read(answer.part)}, answer.frame);
}

// The history hears of a timed edit only once its frame has passed, so a timed undo waits as long.
void takeStep(ControlServices& services, void (EditHistory::*step)(const RequestContext&),
              const OscRequest& request) {
  if (services.options.isOffline) return (services.history.*step)(contextOf(request));
  services.replies.at(request.frame, [&services, step, part = request.part] {
    (services.history.*step)({part});
    if (EngineHandle* engine = services.feed.engine()) engine->flush();
  });
}

std::vector<OscValue> keysOfKit(const PartModel& part) {
  std::vector<OscValue> values;
  for (const auto& [key, entry] : part.sound.kit) {
    const bool namesSample = entry.preset.empty() && entry.sample;
    values.emplace_back(key);
    values.emplace_back(namesSample ? fmt::format("{}:{}", entry.sample->set, entry.sample->index)
                                    : entry.preset);
  }
  return values;
}

std::vector<OscValue> dockedValues(const EngineAnswer& answer) {
  std::vector<OscValue> values;
  for (const DockReport& dock : answer.docks) {
    values.emplace_back(parameters()[dock.id].address);
    values.emplace_back(dock.value);
  }
  return values;
}

}  // namespace

void addEditCommands(ControlServices& services) {
  EditHistory& history = services.history;
  services.commands.add(
      {"/undo", std::bind_front(takeStep, std::ref(services), &EditHistory::undo)});
  services.commands.add(
      {"/redo", std::bind_front(takeStep, std::ref(services), &EditHistory::redo)});
  services.commands.add({"/preset/history", [&](const OscRequest& request) {
                           services.changes.advance();
                           request.reply({request.message.address,
                                          {static_cast<int>(history.undoSteps(request.part)),
                                           static_cast<int>(history.redoSteps(request.part))}});
                         }});
  services.commands.add({
      .address = "/preset/edited",
      .run =
          [&](const OscRequest& request) {
            answerAboutPart(services, request, [](const PartModel& part) {
              return std::vector<OscValue>{part.isEdited() ? 1 : 0};
            });
          },
      .prepare = std::bind_front(awaitSaves, std::ref(services)),
  });
  services.commands.add({"/kit/list", [&](const OscRequest& request) {
                           answerAboutPart(services, request, keysOfKit);
                         }});
  services.commands.add({"/dock/values", [&](const OscRequest& request) {
                           services.queries.ask<QueryDocks>(request, dockedValues);
                         }});
}

}  // namespace descant
