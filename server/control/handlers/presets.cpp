#include "control/files/letter_case.h"
#include "control/files/presets/favourites.h"
#include "control/handlers/handlers.h"
#include "control/model/values.h"
#include "protocol/osc/arguments.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

void loadPrepared(ControlServices& services, const OscRequest& request,
                  const PresetPointer& loaded) {
  for (const std::string& warning : loaded->warnings) {
    services.replies.warning(*request.client, request.message.address, warning);
  }
  services.editor.load(contextOf(request), loaded->name, loaded->preset, loaded->patch);
}

// Refuses what could not be loaded again.
std::string textToSave(const Preset& preset, const std::string& name,
                       const std::vector<std::string>& presetNames) {
  for (const auto& [key, entry] : preset.kit) {
    const std::string_view member = withoutExtension(entry.preset, kPresetFiles);
    const bool hasOwnFile = std::ranges::count(presetNames, member) > 0;
    if (member == name || (!hasOwnFile && foldCase(member) == foldCase(name))) {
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
  const PartModel& part = services.changes.modelAt(request.frame).parts[request.part];
  const auto names = std::make_shared<std::vector<std::string>>();
  auto write = [&services, names, name,
                text =
                    textToSave(part.soundToSave(), name, services.changes.present().presetNames)] {
    services.files.save(kPresetFiles, name + ".toml", text);
    services.presets.forget(name);
    *names = services.presets.names();
  };
  auto finish = [&services, names, name, request, oldName = part.presetName,
                 fingerprint = part.fingerprint()](const auto& failure) {
    if (failure) return services.replies.error(*request.client, request.message.address, *failure);
    services.editor.setPresetNames(std::move(*names));
    services.editor.rename(request.part, oldName, name, fingerprint);
  };
  services.presets.forget(name);
  services.saves.run(services.worker, request.client, std::move(write), std::move(finish));
}

void changeFiles(ControlServices& services, const OscRequest& request,
                 std::function<void()> change) {
  services.saves.checkRoom();
  const auto names = std::make_shared<std::vector<std::string>>();
  auto write = [&services, names, change = std::move(change)] {
    change();
    *names = services.presets.names();
  };
  auto finish = [&services, names, request](const auto& failure) {
    if (failure) return services.replies.error(*request.client, request.message.address, *failure);
    services.editor.setPresetNames(std::move(*names));
  };
  services.saves.run(services.worker, request.client, std::move(write), std::move(finish));
}

void removePreset(ControlServices& services, const OscRequest& request) {
  request.expectArguments(1, 1);
  changeFiles(services, request, [&services, name = toText(request.arguments()[0])] {
    services.files.removeByName(kPresetFiles, "preset", name);
  });
}

void markFavourite(ControlServices& services, const OscRequest& request) {
  request.expectArguments(2, 2);
  changeFiles(services, request,
              [&services, name = toText(request.arguments()[0]),
               isFavourite = toWhole(request.arguments()[1], 0, 1, "is_favourite") == 1] {
                if (isFavourite) services.presets.readWithoutSamples(name);  // or it throws
                setFavourite(services.options.folders, name, isFavourite);
              });
}

void answerInfo(const OscRequest& request, const PresetPointer& loaded) {
  const Preset& preset = loaded->preset;
  OscMessage answer{request.message.address,
                    {loaded->name, preset.list(parameters()[param::label<"category">()]).front(),
                     preset.description}};
  for (const OscValue& tag : preset.list(parameters()[param::label<"tags">()])) {
    answer.arguments.push_back(tag);
  }
  request.reply(std::move(answer));
}

}  // namespace

void addPresetCommands(ControlServices& services) {
  using Names = std::vector<std::string>;
  services.commands.add(PreparedCommand<PresetPointer>{
      .address = "/preset/load",
      .prepare = [&](const OscRequest& request) -> Preparation<PresetPointer> {
        request.expectArguments(1, 1);
        return {.job = [&services, name = toText(request.arguments()[0])] {
          return services.presets.read(name);
        }};
      },
      .run = std::bind_front(loadPrepared, std::ref(services)),
  });
  services.commands.add(PreparedCommand<PresetPointer>{
      .address = "/preset/info",
      .prepare = [&](const OscRequest& request) -> Preparation<PresetPointer> {
        request.expectArguments(1, 1);
        return {.job = [&services, name = toText(request.arguments()[0])] {
          return services.presets.readWithoutSamples(name);
        }};
      },
      .run = answerInfo,
  });
  services.commands.add(
      {.address = "/preset/save", .run = std::bind_front(savePreset, std::ref(services))});
  services.commands.add({"/preset/remove", std::bind_front(removePreset, std::ref(services))});
  services.commands.add({"/preset/favourite", std::bind_front(markFavourite, std::ref(services))});
  services.commands.add(PreparedCommand<Names>{
      .address = "/preset/favourites",
      .prepare = [&](const OscRequest&) -> Preparation<Names> {
        return {.job = [&] {
          return readFavourites(services.options.folders.state / kFavouritesFile);
        }};
      },
      .run = replyWithNames,
  });
  services.commands.add({
      .address = "/preset/name",
      .run =
          [&](const OscRequest& request) {
            replyAboutPart(services, request,
                           [](const PartModel& part) { return Names{part.presetName}; });
          },
      .prepare = std::bind_front(awaitSaves, std::ref(services)),
  });
  services.commands.add(PreparedCommand<Names>{
      .address = "/preset/list",
      .prepare = [&](const OscRequest&) -> Preparation<Names> {
        return {.job = [&] { return services.presets.names(); }};
      },
      .run =
          [&](const OscRequest& request, const Names& names) {
            services.editor.setPresetNames(names);
            replyWithNames(request, names);
          },
  });
}

}  // namespace descant
