#include <fmt/core.h>

#include "control/handlers/handlers.h"
#include "control/model/dock_editor.h"
#include "control/model/values.h"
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
    const OscMessage given{fmt::format("/part/{}{}", request.part + 1, request.command->address),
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
      .arguments = "parameter source depth [add|scale]",
      .description = "Lets a source move a parameter, or changes its depth",
      .isForPart = true,
      .run = editingDock(services.editor, 3, 4, attachToDock),
      .types = "ssfs",
  });
  services.commands.add({
      .address = "/dock/detach",
      .arguments = "parameter [source]",
      .description = "Removes one source, or resets the whole dock",
      .isForPart = true,
      .run = editingDock(services.editor, 1, 2, detachFromDock),
      .types = "ss",
  });
  services.commands.add({
      .address = "/dock/mode",
      .arguments = "parameter mean|sum",
      .description = "Chooses how a dock combines its sources",
      .isForPart = true,
      .run = editingDock(services.editor, 2, 2, setDockMode),
      .types = "ss",
  });
  services.commands.add({
      .address = "/dock/sidechain",
      .arguments = "parameter master slave",
      .description = "Lets one attached source move the depth of another",
      .isForPart = true,
      .run = editingDock(services.editor, 3, 3, linkInDock<&DockEditor::chain>),
      .types = "sss",
  });
  services.commands.add({
      .address = "/dock/unchain",
      .arguments = "parameter master slave",
      .description = "Undoes a side-chain",
      .isForPart = true,
      .run = editingDock(services.editor, 3, 3, linkInDock<&DockEditor::unchain>),
      .types = "sss",
  });
  services.commands.add({
      .address = "/dock/list",
      .arguments = "[parameter]",
      .description = "Answers with the messages that would rebuild the docks",
      .isForPart = true,
      .run = [&](const OscRequest& request) { listDocks(services, request); },
  });
}

}  // namespace descant
