#include "control/files/atomic_save.h"
#include "control/handlers/handlers.h"
#include "protocol/arguments.h"
#include "protocol/text.h"

namespace descant {
namespace {

void loadPrepared(ControlServices& services, const OscRequest& request) {
  const auto& loaded = std::any_cast<const PresetPointer&>(request.prepared);
  for (const std::string& warning : loaded->warnings) {
    services.replies.warning(*request.client, request.message.address, warning);
  }
  services.stage.load(cueOf(request), loaded->name, loaded->preset, loaded->patch);
}

// Refuses what could not be loaded again.
std::string textToSave(const Preset& preset, const std::string& name) {
  for (const auto& [key, entry] : preset.kit) {
    if (withoutExtension(entry.preset, kPresetFiles) == name) {
      throw BadInput("this kit plays '{}', so it needs another name", name);
    }
  }
  std::string text = writePresetFile(preset);
  if (text.size() > kMaxPresetBytes) throw BadInput("the preset would be over the limit of 1 MiB");
  return text;
}

// The sender's notes do not wait for the disk; its loads and its /sync do, behind this job.
void savePreset(ControlServices& services, const OscRequest& request) {
  request.expectArguments(1, 1);
  const std::string name(withoutExtension(toText(request.arguments()[0]), kPresetFiles));
  checkName(name);
  services.saves.checkRoom();
  const PartModel& part = services.stage.model().parts[request.part];
  const auto names = std::make_shared<std::vector<std::string>>();
  auto write = [&services, names, name, text = textToSave(part.sound, name)] {
    const auto folder = services.options.folders.state / kPresetFiles.folder;
    saveAtomically(folder / (name + ".toml"), text, Backup::KeepLast);
    services.presets.forget(name);
    *names = services.presets.names();
  };
  auto finish = [&services, names, name, request, oldName = part.presetName](const auto& failure) {
    if (failure) return services.replies.error(*request.client, request.message.address, *failure);
    services.stage.setPresetNames(std::move(*names));
    if (services.stage.model().parts[request.part].presetName == oldName) {
      services.stage.rename(request.part, name);
    }
  };
  services.presets.forget(name);
  services.saves.run(services.worker, request.client, std::move(write), std::move(finish));
}

}  // namespace

void addPresetCommands(ControlServices& services) {
  services.book.add({
      .address = "/preset/load",
      .arguments = "name",
      .description = "Swaps the part's whole sound",
      .isForPart = true,
      .run = [&](const OscRequest& request) { loadPrepared(services, request); },
      .prepare =
          [&](OscRequest& request) {
            request.expectArguments(1, 1);
            request.job = [&services, name = toText(request.arguments()[0])] {
              return services.presets.read(name);
            };
          },
      .types = "s",
  });
  services.book.add({
      .address = "/preset/save",
      .arguments = "name",
      .description = "Saves the part's sound in the state directory",
      .isForPart = true,
      .run = [&](const OscRequest& request) { savePreset(services, request); },
      .types = "s",
  });
  services.book.add({
      .address = "/preset/name",
      .description = "Answers with the name that the sound was last loaded or saved under",
      .isForPart = true,
      .run =
          [&](const OscRequest& request) {
            replyAboutPart(services, request,
                           {services.stage.model().parts[request.part].presetName});
          },
      .prepare =
          [&](OscRequest& request) {
            // Jobs end in order, so this waits for the sender's saves, which may rename the part.
            if (services.saves.areUnderWayFor(*request.client)) {
              request.job = [] { return std::any(); };
            }
          },
  });
  services.book.add({
      .address = "/preset/list",
      .description = "Answers with the names of the presets",
      .run =
          [&](const OscRequest& request) {
            const auto& names = std::any_cast<const std::vector<std::string>&>(request.prepared);
            services.stage.setPresetNames(names);
            replyWithNames(request, names);
          },
      .prepare =
          [&](OscRequest& request) { request.job = [&] { return services.presets.names(); }; },
  });
}

}  // namespace descant
