#include <fmt/core.h>

#include "control/handlers/handlers.h"
#include "control/model/dock_editor.h"
#include "control/model/values.h"
#include "protocol/osc/address.h"
#include "protocol/osc/arguments.h"

namespace descant {
namespace {

using ArgumentList = std::vector<OscValue>;

// Takes the arguments after the parameter, and gives them back in their plain form.
using DockEdit = ArgumentList (*)(DockEditor&, std::span<const OscValue>);

auto editingDock(ModelEditor& model, std::size_t least, std::size_t most, DockEdit edit) {
  return [=, &model](const OscRequest& request) {
    request.expectArguments(least, most);
    const Parameter& parameter = toParameter(request.arguments()[0]);
    const OscMessage given{partPrefix(request.part).append(request.command->address),
                           request.arguments()};
    model.editDock(
        contextOf(request), parameter, request.message.address,
        [given, edit, &parameter](DockEditor& editor) {
          OscMessage change{given.address, edit(editor, std::span(given.arguments).subspan(1))};
          change.arguments.emplace(change.arguments.begin(), parameter.address);
          return change;
        });
  };
}

ArgumentList attachToDock(DockEditor& editor, std::span<const OscValue> arguments) {
  const ModSource source = toModSource(arguments[0]);
  std::optional<bool> scales;
  if (arguments.size() == 3) scales = toChoice(arguments[2], dockItemModeNames(), "the mode") == 1;
  const DockItem& item = editor.attach(source, toNumber(arguments[1]), scales);
  return {modSourceNames()[source], item.depth, dockItemModeNames()[item.scales]};
}

ArgumentList detachFromDock(DockEditor& editor, std::span<const OscValue> arguments) {
  if (arguments.empty()) {
    editor.clear();
    return {};
  }
  const ModSource source = toModSource(arguments[0]);
  editor.detach(source);
  return {modSourceNames()[source]};
}

ArgumentList setDockMode(DockEditor& editor, std::span<const OscValue> arguments) {
  const std::size_t mode = toChoice(arguments[0], dockModeNames(), "the mode");
  editor.setSums(mode == 1);
  return {dockModeNames()[mode]};
}

template <void (DockEditor::*Link)(ModSource, ModSource)>
ArgumentList linkInDock(DockEditor& editor, std::span<const OscValue> arguments) {
  const ModSource master = toModSource(arguments[0]);
  const ModSource slave = toModSource(arguments[1]);
  (editor.*Link)(master, slave);
  return {modSourceNames()[master], modSourceNames()[slave]};
}

void listDocks(ControlServices& services, const OscRequest& request) {
  request.expectArguments(0, 1);
  std::optional<ParamId> only;
  if (!request.arguments().empty()) {
    const Parameter& parameter = toParameter(request.arguments()[0]);
    checkHasDock(parameter);
    only = parameter.id;
  }
  const PartAnswer answer = askAboutPart(services, request);
  for (OscMessage& message : answer.model.dockMessages(request.part, partPrefixOf(request), only)) {
    services.replies.send(request.client, std::move(message), answer.frame);
  }
}

}  // namespace

void addDockCommands(ControlServices& services) {
  services.commands.add({
      .address = "/dock/attach",
      .run = editingDock(services.editor, 3, 4, attachToDock),
  });
  services.commands.add({
      .address = "/dock/detach",
      .run = editingDock(services.editor, 1, 2, detachFromDock),
  });
  services.commands.add({
      .address = "/dock/mode",
      .run = editingDock(services.editor, 2, 2, setDockMode),
  });
  services.commands.add({
      .address = "/dock/sidechain",
      .run = editingDock(services.editor, 3, 3, linkInDock<&DockEditor::chain>),
  });
  services.commands.add({
      .address = "/dock/unchain",
      .run = editingDock(services.editor, 3, 3, linkInDock<&DockEditor::unchain>),
  });
  services.commands.add({
      .address = "/dock/list",
      .run = [&](const OscRequest& request) { listDocks(services, request); },
  });
}

}  // namespace descant
