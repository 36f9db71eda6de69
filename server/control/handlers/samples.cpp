// /sample/list and /warning/list, and what other commands need of samples.
#include "control/handlers/handlers.h"
#include "control/handlers/sample_upkeep.h"

namespace descant {

Preparation<SampleSetPointer> prepareSampleSet(ControlServices& services, const std::string& name) {
  if (name.empty()) return {};
  if (const SampleSetPointer known = services.samples.recall(name).value_or(nullptr))
    return {known};
  return {.job = [&services, name] { return services.samples.read(name); }};
}

void warnOfMissingSamples(ControlServices& services, const OscRequest& request,
                          const LoadedPreset& loaded) {
  for (const std::string& set : missingSampleSetsOf(loaded.preset)) {
    const std::string key = fmt::format("missing {}/{}", loaded.name, set);
    if (services.notices.hasSaid(key)) continue;
    services.notices.once(request.message.address, key,
                          fmt::format("the preset '{}' lacks samples: {}", loaded.name,
                                      services.samples.explainUnknown(set)),
                          request.client);
  }
}

void addSampleCommands(ControlServices& services) {
  services.commands.add(PreparedCommand<SampleCounts>{
      .address = "/sample/list",
      .prepare = [&](const OscRequest&) -> Preparation<SampleCounts> {
        return {.job = [&] { return countsOf(services.samples.list(true)); }};
      },
      .run =
          [&](const OscRequest& request, const SampleCounts& counts) {
            services.editor.setSampleCounts(counts);
            for (OscMessage& answer : sampleListMessages(counts)) request.reply(std::move(answer));
          },
  });
  services.commands.add({
      .address = "/warning/list",
      .run = [&](const OscRequest& request) { replyWithNames(request, services.notices.recent()); },
  });
}

}  // namespace descant
