// /setup/...: whole arrangements under a name.
#include "control/files/state/setup_file.h"
#include "control/files/state/state_file.h"
#include "control/handlers/handlers.h"
#include "protocol/osc/arguments.h"

namespace descant {
namespace {

constexpr std::size_t kSetupBytes = std::size_t{512} << 10;  // in memory, roughly

using SetupNames = std::vector<std::string>;

std::string setupNameIn(const OscRequest& request) {
  request.expectArguments(1, 1);
  std::string name(withoutExtension(toText(request.arguments()[0]), kSetupFiles));
  checkName(name);
  return name;
}

// The sender's notes do not wait for the disk; its loads and its /sync do.
void changeSetupFiles(ControlServices& services, const OscRequest& request,
                      std::function<void()> change, std::function<void()> onSuccess) {
  services.saves.checkRoom();
  const auto names = std::make_shared<SetupNames>();
  auto write = [&services, names, change = std::move(change)] {
    change();
    *names = services.options.folders.list(kSetupFiles);
  };
  auto finish = [&services, names, request, onSuccess = std::move(onSuccess)](const auto& failure) {
    if (failure) return services.replies.error(*request.client, request.message.address, *failure);
    services.editor.setSetupNames(std::move(*names));
    onSuccess();
  };
  services.saves.run(services.worker, request.client, std::move(write), std::move(finish));
}

void saveSetupFor(ControlServices& services, const OscRequest& request) {
  const std::string name = setupNameIn(request);
  const auto model = std::make_shared<const Model>(services.changes.modelAt(request.frame));
  changeSetupFiles(
      services, request,
      [&services, name, model] {
        services.files.save(kSetupFiles, name + ".toml", writeSetupFile(*model));
      },
      [&services, name, model] {
        // Unless another has been loaded meanwhile.
        if (services.changes.modelAt(kAtOnce).setupName == model->setupName)
          services.editor.nameSetup(kAtOnce, name);
      });
}

void removeSetupFor(ControlServices& services, const OscRequest& request) {
  changeSetupFiles(
      services, request,
      [&services, name = setupNameIn(request)] {
        services.files.removeByName(kSetupFiles, "set-up", name);
      },
      [] {});
}

void answerSetupName(ControlServices& services, const OscRequest& request) {
  const Frame frame = services.changes.answerFrame(request.frame, Scope{0, Scope::kSetupName});
  services.replies.send(request.client,
                        {request.message.address, {services.changes.modelAt(frame).setupName}},
                        frame);
}

}  // namespace

void installSetup(ControlServices& services, const OscRequest& request, Frame frame,
                  const Setup& setup) {
  const auto warn = [&](std::string_view text) {
    services.replies.warning(*request.client, request.message.address, text);
  };
  for (const std::string& warning : setup.warnings) warn(warning);
  const NamedWaves& own = setup.model->definedWaves;
  const auto others =
      std::ranges::count_if(services.changes.modelAt(frame).definedWaves,
                            [&](const auto& wave) { return !own.contains(wave.first); });
  if (own.size() + others > kMaxDefinedWaves) {
    warn(fmt::format("{} other defined waves are forgotten, as there can be at most {}", others,
                     kMaxDefinedWaves));
  }
  services.editor.loadSetup(frame, setup);
}

void addSetupCommands(ControlServices& services) {
  services.commands.add(PreparedCommand<SetupPointer>{
      .address = "/setup/load",
      .prepare = [&](const OscRequest& request) -> Preparation<SetupPointer> {
        request.expectArguments(1, 1);
        return {.job = [&services, name = toText(request.arguments()[0])] {
          return readSetup(services.options.folders, services.presets.lookup(), name);
        }};
      },
      .run =
          [&](const OscRequest& request, const SetupPointer& setup) {
            installSetup(services, request, request.frame, *setup);
          },
      .preparedBytes = kSetupBytes,
  });
  services.commands.add(
      {.address = "/setup/save", .run = std::bind_front(saveSetupFor, std::ref(services))});
  services.commands.add(
      {.address = "/setup/remove", .run = std::bind_front(removeSetupFor, std::ref(services))});
  services.commands.add({"/setup/set_list", [&](const OscRequest& request) {
                           replyWithNames(request, services.options.setList.names);
                         }});
  services.commands.add({
      .address = "/setup/name",
      .run = std::bind_front(answerSetupName, std::ref(services)),
      .prepare = std::bind_front(awaitSaves, std::ref(services)),
  });
  services.commands.add(PreparedCommand<SetupNames>{
      .address = "/setup/list",
      .prepare = [&](const OscRequest&) -> Preparation<SetupNames> {
        return {.job = [&] { return services.options.folders.list(kSetupFiles); }};
      },
      .run =
          [&](const OscRequest& request, const SetupNames& names) {
            services.editor.setSetupNames(names);
            replyWithNames(request, names);
          },
  });
}

}  // namespace descant
