#include "io/net/http/file_routes.h"

#include <chrono>
#include <nlohmann/json.hpp>

#include "control/controller.h"
#include "io/files/backup.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr std::string_view kFilesRoute = "/files/", kBinRoute = "/files/bin";
constexpr std::size_t kDownloadPieceBytes = 256 << 10;

std::int64_t secondsSince1970(std::filesystem::file_time_type time) {
  return std::chrono::system_clock::to_time_t(std::chrono::file_clock::to_sys(time));
}

Page pageOfList(const nlohmann::json& list) {
  return {.body = list.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace)};
}

SlowPage doing(std::function<void()> change) {
  return {.finish = [change = std::move(change)] {
    change();
    return Page::done();
  }};
}

Page listKind(const FileStore& store, std::string_view folder) {
  nlohmann::json list = nlohmann::json::array();
  for (const ListedFile& file : store.list(folder)) {
    list.push_back(
        {{"name", file.name}, {"size", file.size}, {"modified", secondsSince1970(file.modified)}});
  }
  return pageOfList(list);
}

Page listBinEntries(FileStore& store) {
  nlohmann::json list = nlohmann::json::array();
  for (const BinEntry& entry : store.listBin()) {
    list.push_back({{"id", entry.id},
                    {"path", entry.path},
                    {"size", entry.size},
                    {"removed", secondsSince1970(entry.removed)}});
  }
  return pageOfList(list);
}

// A recording that is under way is given as long as it was when asked for.
Page download(const std::filesystem::path& path) {
  const auto file = std::make_shared<std::ifstream>(path, std::ios::binary | std::ios::ate);
  if (!*file) throw BadInput("{} cannot be read", path.filename().string());
  const auto size = static_cast<std::uint64_t>(std::streamoff(file->tellg()));
  file->seekg(0);
  const auto readPiece = [file, size] {
    const auto left = size - static_cast<std::uint64_t>(std::streamoff(file->tellg()));
    std::string piece(std::min<std::uint64_t>(left, kDownloadPieceBytes), '\0');
    if (!file->read(piece.data(), std::ssize(piece))) throw BadInput("the file has shrunk");
    return piece;
  };
  return {.type = "application/octet-stream",
          .readPiece = readPiece,
          .length = size,
          .headers = {"Content-Disposition: attachment"}};
}

// Takes the body as that file of a staging folder.
SlowPage receiving(const FileStore& store, const PageRequest& request, const std::string& path,
                   const std::function<void(std::uint64_t)>& checkSize,
                   const std::function<void(const Staging&)>& use) {
  const std::uint64_t length = request.length.value_or(0);
  checkSize(length);
  const auto staging = std::make_shared<std::optional<Staging>>();
  return {.begin =
              [=, &store] {
                staging->emplace(store.folder()).checkRoom(length);
                staging->value().open(path);
              },
          .take =
              [=](Bytes piece) {
                checkSize(staging->value().written() + piece.size());
                staging->value().write(piece);
              },
          .finish =
              [=] {
                staging->value().close();
                use(staging->value());
                staging->reset();
                return Page::done();
              }};
}

Route routeFile(FileStore& store, const PageRequest& request, const StoredFile& file) {
  if (request.method == "GET") {
    return SlowPage{.finish = [&store, file] { return download(store.find(file)); }};
  }
  if (request.method == "DELETE") return doing([&store, file] { store.remove(file); });
  if (file.kind == &kRecordingFiles) return Page::notAllowed("GET, HEAD, DELETE");
  if (request.method != "PUT") return Page::notAllowed("GET, HEAD, PUT, DELETE");
  return receiving(
      store, request, file.path, [file](std::uint64_t size) { file.checkSize(size); },
      [&store, file](const Staging& staging) {
        store.check(file, staging.pathOf(file.path), false);
        store.install(staging, std::span(&file, 1));
      });
}

Route routeBin(FileStore& store, const PageRequest& request, std::string_view rest) {
  if (!rest.empty()) {
    if (request.method != "POST") return Page::notAllowed("POST");
    return doing([&store, id = std::string(rest.substr(1))] { store.restore(id); });
  }
  if (request.method == "DELETE") return doing([&store] { store.emptyBin(); });
  if (request.method != "GET") return Page::notAllowed("GET, HEAD, DELETE");
  return SlowPage{.finish = [&store] { return listBinEntries(store); }};
}

Route routeBackup(Controller& controller, const PageRequest& request) {
  FileStore& store = controller.files();
  const auto model = std::make_shared<const Model>(controller.model());
  if (request.method == "GET") {
    return SlowPage{.finish = [&store, model] {
      const auto writer = std::make_shared<BackupWriter>(store, *model);
      return Page{.type = "application/gzip",
                  .readPiece = [writer] { return writer->nextPiece(); },
                  .headers = {"Content-Disposition: attachment; filename=descant-backup.tar.gz"}};
    }};
  }
  if (request.method != "PUT") return Page::notAllowed("GET, HEAD, PUT");

  const auto checkSize = [](std::uint64_t size) {
    if (size > kMaxBackupBytes)
      throw FileTooLarge("a backup has at most {} GiB", kMaxBackupBytes >> 30);
  };
  SlowPage page =
      receiving(store, request, "backup", checkSize, [&store, model](const Staging& staging) {
        restoreBackup(store, staging.pathOf("backup"), *model);
      });
  page.after = [&controller](Page&) { controller.loadRestoredState(); };
  return page;
}

}  // namespace

bool isFileRoute(std::string_view path) {
  return path == "/backup" || path == "/files" || path.starts_with(kFilesRoute);
}

Route routeFiles(Controller& controller, const PageRequest& request, std::string_view path) {
  FileStore& store = controller.files();
  if (path == "/backup") return routeBackup(controller, request);
  if (path.ends_with('/')) path.remove_suffix(1);
  if (path == kBinRoute || path.starts_with(std::string(kBinRoute) + "/")) {
    return routeBin(store, request, path.substr(kBinRoute.size()));
  }
  path.remove_prefix(std::min(path.size(), kFilesRoute.size()));
  if (path.find('/') != std::string_view::npos)
    return routeFile(store, request, StoredFile::at(path));
  if (request.method != "GET") return Page::notAllowed("GET, HEAD");
  if (path.empty()) return pageOfList(std::vector(storedFolders().begin(), storedFolders().end()));
  return SlowPage{
      .finish = [&store, folder = std::string(path)] { return listKind(store, folder); }};
}

Page pageOfError(const std::exception& error) {
  unsigned status = dynamic_cast<const BadInput*>(&error) != nullptr ? 400 : 500;
  if (dynamic_cast<const NoSuchFile*>(&error) != nullptr) status = 404;
  if (dynamic_cast<const FileTooLarge*>(&error) != nullptr) status = 413;
  if (dynamic_cast<const DiskFull*>(&error) != nullptr) status = 507;
  return Page::error(status, printable(error.what(), 1000));
}

}  // namespace descant
