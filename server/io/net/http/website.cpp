#include "io/net/http/website.h"

#include <algorithm>

#include "io/net/http/file_routes.h"
#include "io/net/http/oscquery.h"
#include "io/service/log.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr std::size_t kMaxPanelFileBytes = 1 << 20;
constexpr const char* kPanelIndex = "/panel/index.html";
constexpr const char* kLoginPage = "/panel/login.html";
constexpr auto kOpenFiles =
    std::to_array<std::string_view>({kLoginPage, "/panel/login.js", "/panel/icon.svg",
                                     "/panel/css/base.css", "/panel/css/login.css"});

const char* mediaTypeOf(const std::filesystem::path& file) {
  const std::filesystem::path extension = file.extension();
  if (extension == ".html") return "text/html; charset=utf-8";
  if (extension == ".css") return "text/css; charset=utf-8";
  if (extension == ".js") return "text/javascript; charset=utf-8";
  if (extension == ".svg") return "image/svg+xml";
  return nullptr;
}

}  // namespace

Website::Website(const NetworkConfig& config, const OscQuery& query, Controller& controller,
                 Logins& logins)
    : query_(query), controller_(controller), logins_(logins, config.port) {
  try {
    loadFolder(config.panel, "/panel/");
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

Route Website::route(const PageRequest& request) const {
  std::string path = decodePercents(request.target.substr(0, request.target.find('?')));
  if (path == "/login") return logins_.logIn(request);
  if (path == "/logout") return logins_.logOut(request);
  if (!isFileRoute(path)) {
    return request.method == "GET" ? get(request, std::move(path)) : Page::notAllowed("GET, HEAD");
  }
  if (logins_.rightOf(request) < Right::Manage) return logins_.refusal();
  try {
    return routeFiles(controller_, request, path);
  } catch (const std::exception& error) {
    return pageOfError(error);
  }
}

Page Website::get(const PageRequest& request, std::string path) const {
  const std::string_view target = request.target, accept = request.accept;
  const std::size_t mark = target.find('?');
  const bool mayOpenPanel = logins_.rightOf(request) >= Right::Save;
  const std::vector<QueryField> fields =
      parseQueryString(mark == std::string_view::npos ? "" : target.substr(mark + 1));

  const bool isBrowser = lowercase(accept).find("text/html") != std::string::npos;
  const bool asksForPanel = std::ranges::count(fields, "HTML", &QueryField::name) > 0 ||
                            (isBrowser && std::ranges::all_of(fields, OscQuery::isForeign));
  if (path == "/" && asksForPanel) {
    if (!files_.contains(kPanelIndex)) return Page::error(404, "the panel is not installed");
    path = mayOpenPanel ? kPanelIndex : kLoginPage;
  }
  if (const auto file = files_.find(path); file != files_.end()) {
    return mayOpenPanel || std::ranges::count(kOpenFiles, path) > 0 ? file->second
                                                                    : logins_.refusal();
  }
  return query_.get(path, fields);
}

}  // namespace descant
