#include "control/files/state/setup_file.h"

#include "control/files/state/state_file.h"
#include "control/model/values.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr std::size_t kMaxLossesReported = 20;

template <class Fetch>
Fetch fetchOrUnavailable(Fetch fetch) {
  return [fetch](const std::string& name) {
    try {
      return fetch(name);
    } catch (const BadInput& error) {
      throw Unavailable("{}", error.what());
    }
  };
}

}  // namespace

std::filesystem::path findSetup(const Folders& folders, const std::string& name) {
  if (auto path = folders.find(kSetupFiles, name)) return *path;
  throw BadInput("unknown set-up '{}'{}", printable(name),
                 didYouMean(name, folders.list(kSetupFiles)));
}

PresetLookup failingAsUnavailable(const PresetLookup& lookup) {
  return {.wave = fetchOrUnavailable(lookup.wave),
          .kitMember = fetchOrUnavailable(lookup.kitMember),
          .preset = fetchOrUnavailable(lookup.preset),
          .sampleSet = lookup.sampleSet,
          .isUnmarkedTable = lookup.isUnmarkedTable};
}

SetupPointer readSetup(const Folders& folders, const PresetLookup& lookup,
                       const std::string& name) {
  return readSetupFile(findSetup(folders, name), lookup);
}

SetupPointer readSetupFile(const std::filesystem::path& path, const PresetLookup& lookup) {
  Document document(readFile(path, kMaxStateBytes), path.string(), kStateFormat,
                    Document::BadEntries::SkipUnavailable);
  SavedState state = readStateFile(document, failingAsUnavailable(lookup));
  if (path.parent_path().filename() == kSetupFiles.folder) state.model->setupName = path.stem();
  for (const PartModel& part : state.model->parts) part.patch();  // here, off the control thread

  const auto setup =
      std::make_shared<Setup>(Setup{std::move(state.model), {}, document.warnings()});
  for (const ParamId id : param::kServer.ids()) {
    if (!state.givenServerValues.contains(id)) setup->keptValues.insert(id);
  }
  const std::vector<std::string>& losses = document.losses();
  for (std::size_t n = 0; n < std::min(losses.size(), kMaxLossesReported); ++n) {
    setup->warnings.push_back("left out: " + losses[n]);
  }
  if (losses.size() > kMaxLossesReported) {
    setup->warnings.push_back(
        fmt::format("left out: {} more entries", losses.size() - kMaxLossesReported));
  }
  return setup;
}

}  // namespace descant
