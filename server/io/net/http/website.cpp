#include "io/net/http/website.h"

#include <algorithm>

#include "io/net/http/oscquery.h"
#include "io/service/log.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr std::size_t kMaxPanelFileBytes = 1 << 20;
constexpr const char* kPanelIndex = "/panel/index.html";

const char* mediaTypeOf(const std::filesystem::path& file) {
  const std::filesystem::path extension = file.extension();
  if (extension == ".html") return "text/html; charset=utf-8";
  if (extension == ".css") return "text/css; charset=utf-8";
  if (extension == ".js") return "text/javascript; charset=utf-8";
  if (extension == ".svg") return "image/svg+xml";
  return nullptr;
}

}  // namespace

Website::Website(const std::filesystem::path& panel, const OscQuery& query) : query_(query) {
  try {
    loadFolder(panel, "/panel/");
  } catch (const std::exception& error) {
    files_.clear();
    logWarning("there is no panel: {}", error.what());
  }
}

void Website::loadFolder(const std::filesystem::path& folder, const std::string& route) {
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    const std::string name = entry.path().filename();
    if (name.starts_with('.') || name == "node_modules") continue;
    if (entry.is_directory()) {
      loadFolder(entry.path(), route + name + "/");
    } else if (const char* type = mediaTypeOf(entry.path())) {
      files_[route + name] = {200, type, readFile(entry.path(), kMaxPanelFileBytes)};
    }
  }
}

Page Website::get(std::string_view target, std::string_view accept) const {
  const std::size_t mark = target.find('?');
  std::string path = decodePercents(target.substr(0, mark));
  const std::vector<QueryField> fields =
      parseQueryString(mark == std::string_view::npos ? "" : target.substr(mark + 1));

  const bool isBrowser = lowercase(accept).find("text/html") != std::string::npos;
  const bool asksForPanel = std::ranges::count(fields, "HTML", &QueryField::name) > 0 ||
                            (isBrowser && std::ranges::all_of(fields, OscQuery::isForeign));
  if (path == "/" && asksForPanel) {
    if (!files_.contains(kPanelIndex)) return Page::error(404, "the panel is not installed");
    path = kPanelIndex;
  }
  if (const auto file = files_.find(path); file != files_.end()) return file->second;
  return query_.get(path, fields);
}

}  // namespace descant
