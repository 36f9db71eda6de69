#include "control/handlers/handlers.h"
#include "control/model/values.h"
#include "protocol/osc/arguments.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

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

std::vector<std::string> listTuningFiles(const Folders& folders) {
  std::set<std::string> files = folders.fileNames(kScaleFiles);
  files.merge(folders.fileNames(kKeyMapFiles));
  return {files.begin(), files.end()};
}

}  // namespace

void addTuningCommands(ControlServices& services) {
  using Names = std::vector<std::string>;
  using MaybeTuning = std::optional<PartTuning>;
  services.commands.add(PreparedCommand<MaybeTuning>{
      .address = "/tuning/load",
      .prepare = [&](const OscRequest& request) -> Preparation<MaybeTuning> {
        request.expectArguments(0, 2);
        Names names;
        for (const OscValue& name : request.arguments()) names.push_back(toText(name));
        if (names.empty()) return {};
        return {.job = [&, names] { return readTuningFiles(services.options.folders, names); }};
      },
      .run = [&](const OscRequest& request,
                 const MaybeTuning& tuning) { services.editor.tune(contextOf(request), tuning); },
  });
  services.commands.add({
      .address = "/tuning/name",
      .run =
          [&](const OscRequest& request) {
            replyAboutPart(services, request, [](const PartModel& part) {
              return part.tuning.value_or(PartTuning{}).files;
            });
          },
  });
  services.commands.add(PreparedCommand<Names>{
      .address = "/tuning/list",
      .prepare = [&](const OscRequest&) -> Preparation<Names> {
        return {.job = [&] { return listTuningFiles(services.options.folders); }};
      },
      .run = replyWithNames,
  });
}

}  // namespace descant
