#include "control/files/atomic_save.h"
#include "control/handlers/handlers.h"
#include "control/model/values.h"
#include "protocol/arguments.h"
#include "protocol/text.h"

namespace descant {
namespace {

constexpr std::size_t kMaxSavesUnderWay = 1024;
constexpr std::size_t kMaxTuningBytes = std::size_t{1} << 20;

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
  if (services.saving.size() >= kMaxSavesUnderWay) {
    throw BadInput("{} saves are waiting for the disk already", kMaxSavesUnderWay);
  }
  const PartModel& part = services.stage.model().parts[request.part];
  struct Outcome {
    std::optional<std::string> error;
    std::vector<std::string> names;
  };
  const auto outcome = std::make_shared<Outcome>();
  auto write = [&services, outcome, name, text = textToSave(part.sound, name)] {
    try {
      const auto folder = services.options.folders.state / kPresetFiles.folder;
      saveAtomically(folder / (name + ".toml"), text, Backup::KeepLast);
      services.presets.forget(name);
      outcome->names = services.presets.names();
    } catch (const std::exception& error) {
      outcome->error = error.what();
    }
  };
  auto finish = [&services, outcome, name, request, oldName = part.presetName] {
    services.saving.erase(services.saving.find(request.client.get()));
    if (outcome->error) {
      return services.replies.error(*request.client, request.message.address, *outcome->error);
    }
    services.stage.setPresetNames(std::move(outcome->names));
    if (services.stage.model().parts[request.part].presetName == oldName) {
      services.stage.rename(request.part, name);
    }
  };
  services.presets.forget(name);
  services.saving.insert(request.client.get());
  services.worker.run(std::move(write), std::move(finish));
}

std::filesystem::path findTuningFile(const Folders& folders, const FileKind& kind,
                                     const std::string& name) {
  if (auto path = folders.find(kind, name)) return *path;
  throw BadInput("there is no {} file '{}' in {}{}", kind.extensions[0], printable(name),
                 (folders.state / kind.folder).string(), didYouMean(name, folders.list(kind)));
}

PartTuning readTuningFiles(const Folders& folders, const std::vector<std::string>& names) {
  const auto scale = findTuningFile(folders, kScaleFiles, names[0]);
  const std::string scaleText = readFile(scale, kMaxTuningBytes);
  if (names.size() == 1) return {{scale.stem()}, parseTuning(scaleText, scale.string())};
  const auto map = findTuningFile(folders, kKeyMapFiles, names[1]);
  return {{scale.stem(), map.stem()},
          parseTuning(scaleText, scale.string(), readFile(map, kMaxTuningBytes), map.string())};
}

void answerAboutPart(ControlServices& services, const OscRequest& request,
                     const std::vector<std::string>& names) {
  services.replies.send(request.client, {request.message.address, {names.begin(), names.end()}},
                        services.stage.answerFrame(cueOf(request)));
}

void addTuningCommands(ControlServices& services) {
  services.book.add({
      .address = "/tuning/load",
      .arguments = "[scl [kbm]]",
      .description = "Tunes the part from Scala files, or without any to twelve equal steps",
      .isForPart = true,
      .run =
          [&](const OscRequest& request) {
            const auto* tuning = std::any_cast<PartTuning>(&request.prepared);
            services.stage.tune(cueOf(request), tuning ? std::optional(*tuning) : std::nullopt);
          },
      .prepare =
          [&](OscRequest& request) {
            request.expectArguments(0, 2);
            std::vector<std::string> names;
            for (const OscValue& name : request.arguments()) names.push_back(toText(name));
            if (names.empty()) return;
            request.job = [&, names] { return readTuningFiles(services.options.folders, names); };
          },
      .types = "s",
  });
  services.book.add({
      .address = "/tuning/name",
      .description = "Answers with the names of the tuning's files, if there are any",
      .isForPart = true,
      .run =
          [&](const OscRequest& request) {
            const auto& tuning = services.stage.model().parts[request.part].tuning;
            answerAboutPart(services, request, tuning.value_or(PartTuning{}).files);
          },
  });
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
            answerAboutPart(services, request,
                            {services.stage.model().parts[request.part].presetName});
          },
      .prepare =
          [&](OscRequest& request) {
            // Jobs end in order, so this waits for the sender's saves, which may rename the part.
            if (services.saving.contains(request.client.get())) {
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
  addTuningCommands(services);
}

}  // namespace descant
