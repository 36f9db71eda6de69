// /dx7/list and /dx7/export, and the SysEx of a DX7 or its editor.

#include "control/files/dx7/dx7_bank.h"
#include "control/files/dx7/dx7_preset.h"
#include "control/handlers/handlers.h"
#include "protocol/bad_input.h"
#include "protocol/osc/arguments.h"

namespace descant {
namespace {

struct Dx7Listing {
  std::vector<std::string> names, warnings;
};

Dx7Listing listDx7Banks(const Folders& folders) {
  std::set<std::string> names;
  Dx7Listing listing;
  for (const std::string& file : folders.fileNames(kDx7Files)) {
    try {
      names.insert(readDx7Bank(folders, file).name);
    } catch (const BadInput& error) {
      listing.warnings.emplace_back(error.what());
    }
  }
  listing.names = {names.begin(), names.end()};
  return listing;
}

// A file of one voice may be replaced, as a preset may. Anything else would be lost.
void checkExportReplacesLittle(const Folders& folders, const std::string& name) {
  const auto bank = findDx7Bank(folders, name);
  if (bank && bank->voices.size() > 1) {
    throw BadInput("'{}' is a bank of {} voices, so this needs another name", bank->name,
                   bank->voices.size());
  }
}

void exportDx7Voice(ControlServices& services, const OscRequest& request) {
  request.expectArguments(1, 1);
  const std::string name(withoutExtension(toText(request.arguments()[0]), kDx7Files));
  checkName(name);
  const Preset& sound = services.changes.modelAt(request.frame).parts[request.part].sound;
  if (sound.generator() != GeneratorType::Dx7 || !sound.kit.empty()) {
    throw BadInput("part {} does not play a DX7 voice", request.part + 1);
  }
  services.saves.checkRoom();
  auto write = [&services, name, dump = dx7VoiceDump(dx7VoiceOf(sound, name))] {
    checkExportReplacesLittle(services.options.folders, name);
    services.files.save(kDx7Files, name + ".syx", dump);
  };
  auto finish = [&services, request, name](const auto& failure) {
    if (failure) return services.replies.error(*request.client, request.message.address, *failure);
    services.presets.forget(name + "/1");
  };
  services.saves.run(services.worker, request.client, std::move(write), std::move(finish));
}

void changeDx7Parameter(ModelEditor& editor, const RequestContext& context,
                        const Dx7Message& change) {
  if (change.parameter < kDx7NameStart) {
    const auto [id, value] = valueOfDx7Byte(change.parameter, change.value);
    editor.setNumber(context, parameters()[id], value);
  } else if (change.parameter < kDx7OperatorSwitches) {
    editor.describe(context, [change](std::string& name) {
      name.resize(kDx7NameBytes, ' ');
      name[change.parameter - kDx7NameStart] = dx7Character(change.value);
      name.erase(name.find_last_not_of(' ') + 1);
    });
  } else {
    for (std::size_t op = 0; op < kDx7Operators; ++op) {
      editor.updateNumber(context, parameters()[param::dx7Op<"on">(op)],
                          static_cast<float>(change.value >> (kDx7Operators - 1 - op) & 1));
    }
  }
}

}  // namespace

void receiveDx7Sysex(ControlServices& services, const OscRequest& request, RequestContext context,
                     Bytes sysex) {
  const auto message = dx7MessageOf(sysex);
  if (!message) return;
  std::optional<Preset> preset;
  if (message->isDump) {
    const Dx7Dumps dumps = readDx7Dumps(sysex);
    for (const std::string& warning : dumps.warnings) {
      services.replies.warning(*request.client, request.message.address, "DX7 SysEx: " + warning);
    }
    if (dumps.voices.empty()) return;
    preset = presetOfDx7Voice(dumps.voices.front());
  }

  const auto patch = preset ? std::make_shared<Patch>(preset->toSound()) : nullptr;
  for (context.part = 0; context.part < kParts; ++context.part) {
    const Model& model = services.changes.modelAt(context.frame);
    if (model.channelOf(context.part) != message->channel) continue;
    if (preset) {
      const std::string& name = preset->description;
      services.editor.load(context, name.empty() ? "dx7" : name, *preset, patch);
      continue;
    }
    if (model.parts[context.part].sound.generator() != GeneratorType::Dx7) {
      const std::string text = fmt::format(
          "part {} gets DX7 parameter changes, but plays no DX7 voice", context.part + 1);
      services.notices.once(request.message.address, text, text);
    }
    changeDx7Parameter(services.editor, context, *message);
  }
}

void addDx7Commands(ControlServices& services) {
  services.commands.add(PreparedCommand<Dx7Listing>{
      .address = "/dx7/list",
      .prepare = [&folders = services.options.folders](
                     const OscRequest& request) -> Preparation<Dx7Listing> {
        request.expectArguments(0, 1);
        if (request.arguments().empty()) return {.job = [&] { return listDx7Banks(folders); }};
        return {.job = [&folders, name = toText(request.arguments()[0])] {
          const Dx7Bank bank = readDx7Bank(folders, name);
          return Dx7Listing{bank.names(), bank.warnings};
        }};
      },
      .run =
          [&](const OscRequest& request, const Dx7Listing& listing) {
            for (const std::string& warning : listing.warnings) {
              services.notices.once(request.message.address, warning, warning, request.client);
            }
            replyWithNames(request, listing.names);
          },
  });
  services.commands.add(
      {.address = "/dx7/export", .run = std::bind_front(exportDx7Voice, std::ref(services))});
}

}  // namespace descant
