// /sample/list, /sample/shape and /warning/list, and what other commands need of samples.
#include "control/handlers/handlers.h"
#include "control/handlers/sample_upkeep.h"
#include "control/model/values.h"
#include "protocol/osc/arguments.h"

namespace descant {

namespace {

// On a worker.
std::vector<OscValue> shapeOfSample(const SampleSet& set, int index) {
  constexpr std::size_t kPeaks = 256;
  const SampleFile& file = set.file(index);
  const SampleLoop loop = file.format.loop.value_or(SampleLoop{0, file.format.frames});
  const auto frames = static_cast<float>(file.format.frames);
  std::vector<OscValue> shape{static_cast<float>(file.format.seconds()),
                              static_cast<float>(loop.start) / frames,
                              static_cast<float>(loop.end) / frames};
  const std::vector<float> values = decodeSampleFile(file).values;
  for (std::size_t n = 0; n < kPeaks; ++n) {
    const std::size_t first = n * values.size() / kPeaks;
    float peak = std::abs(values[first]);
    for (std::size_t at = first; at < (n + 1) * values.size() / kPeaks; ++at) {
      peak = std::max(peak, std::abs(values[at]));
    }
    shape.emplace_back(std::min(peak, 1.F));
  }
  return shape;
}

}  // namespace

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
  using Shape = std::vector<OscValue>;
  services.commands.add(PreparedCommand<Shape>{
      .address = "/sample/shape",
      .prepare = [&](const OscRequest& request) -> Preparation<Shape> {
        constexpr int kLargestIndex = 1 << 20;
        request.expectArguments(2, 2);
        const int index =
            toWhole(request.arguments()[1], -kLargestIndex, kLargestIndex, "an index");
        return {.job = [&services, name = toText(request.arguments()[0]), index] {
          Shape shape = shapeOfSample(*services.samples.read(name), index);
          shape.insert(shape.begin(), {name, index});
          return shape;
        }};
      },
      .run =
          [](const OscRequest& request, const Shape& shape) {
            request.reply({request.message.address, shape});
          },
  });
  services.commands.add({
      .address = "/warning/list",
      .run = [&](const OscRequest& request) { replyWithNames(request, services.notices.recent()); },
  });
}

}  // namespace descant
