#include "control/files/presets/favourites.h"

#include <algorithm>
#include <mutex>

#include "control/files/presets/preset_file.h"
#include "protocol/osc/arguments.h"
#include "protocol/text/atomic_save.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr std::size_t kMostFavourites = 2000;

}  // namespace

std::vector<std::string> readFavourites(const std::filesystem::path& file) {
  std::error_code ignored;
  if (!is_regular_file(file, ignored)) return {};
  const Document document(readFile(file, kMaxPresetBytes), file.string());
  std::vector<std::string> names;
  for (const DocumentNode& node : document.root().table()) {
    document.at(node, [&] {
      if (node.name() == "format") return;
      if (node.name() != "presets") throw BadInput("favourites have no '{}'", printable(node.key));
      for (const DocumentNode& name : node.list()) names.push_back(toText(name.scalar()));
    });
  }
  return names;
}

void setFavourite(const Folders& folders, const std::string& name, bool isFavourite) {
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  std::vector<std::string> names = readFavourites(folders.state / kFavouritesFile);
  if ((std::ranges::count(names, name) > 0) == isFavourite) return;
  std::erase(names, name);
  if (isFavourite) {
    if (names.size() >= kMostFavourites)
      throw BadInput("there can be {} favourites", kMostFavourites);
    names.push_back(name);
  }
  std::string text = "format = 1\npresets = [\n";
  for (const std::string& each : names) text += fmt::format("  {},\n", tomlString(each));
  saveAtomically(folders.state / kFavouritesFile, text + "]\n", Backup::None);
}

}  // namespace descant
