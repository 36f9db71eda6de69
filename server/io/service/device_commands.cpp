#include "io/service/device_commands.h"

#include <alsa/asoundlib.h>

#include <algorithm>
#include <fstream>

#include "control/model/values.h"
#include "protocol/bad_input.h"
#include "protocol/osc/arguments.h"
#include "protocol/text/atomic_save.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr int kShortestPeriod = 32, kLongestPeriod = 4096;

using DeviceValues = std::vector<OscValue>;

// The id and the name of each that can play. No audio device is opened.
DeviceValues playbackCards() {
  DeviceValues cards;
  snd_ctl_card_info_t* info = nullptr;
  snd_pcm_info_t* output = nullptr;
  snd_ctl_card_info_alloca(&info);
  snd_pcm_info_alloca(&output);
  for (int number = -1; snd_card_next(&number) >= 0 && number >= 0;) {
    snd_ctl_t* control = nullptr;
    if (snd_ctl_open(&control, fmt::format("hw:{}", number).c_str(), 0) < 0) continue;
    snd_pcm_info_set_stream(output, SND_PCM_STREAM_PLAYBACK);
    if (snd_ctl_card_info(control, info) >= 0 && snd_ctl_pcm_info(control, output) >= 0) {
      cards.emplace_back(std::string(snd_ctl_card_info_get_id(info)));
      cards.emplace_back(printable(snd_ctl_card_info_get_name(info)));
    }
    snd_ctl_close(control);
  }
  return cards;
}

// One line: the period, and then any card.
DeviceValues readChoice(const std::string& file) {
  int period = 0;
  std::string card;
  std::ifstream(file) >> period >> card;
  return {printable(card), period, file.empty() ? 0 : 1};
}

void writeChoice(const std::string& file, const std::string& card, int period) {
  if (file.empty())
    throw BadInput("the card is chosen by whoever has started JACK, or by PipeWire");
  const DeviceValues cards = playbackCards();
  bool isKnown = card.empty() || OscValue(card) == readChoice(file)[0];
  for (std::size_t n = 0; n < cards.size(); n += 2) isKnown = isKnown || cards[n] == OscValue(card);
  if (!isKnown) throw BadInput("there is no sound card '{}'", printable(card));
  saveAtomically(file, fmt::format("{} {}\n", period, card), Backup::None);
}

}  // namespace

void addDeviceCommands(Controller& controller) {
  const char* named = std::getenv("DESCANT_DEVICE_FILE");
  const std::string file = named != nullptr ? named : "";
  const auto addQuery = [&](std::string_view address, const std::function<DeviceValues()>& read) {
    controller.addCommand(PreparedCommand<DeviceValues>{
        .address = address,
        .prepare = [read](const OscRequest&) { return Preparation<DeviceValues>{.job = read}; },
        .run =
            [](const OscRequest& request, const DeviceValues& values) {
              request.reply({request.message.address, values});
            },
        .urgency = always<Urgency::Ordinary>,
    });
  };
  addQuery("/device/list", playbackCards);
  addQuery("/device/choice", [file] { return readChoice(file); });

  // It acts when it comes, whatever its time.
  const auto choose = [file](OscRequest& request) {
    request.expectArguments(2, 2);
    const int period = toWhole(request.arguments()[1], 0, kLongestPeriod, "a period");
    if (period != 0 && period < kShortestPeriod) {
      throw BadInput("a period is 0, or from {} to {}", kShortestPeriod, kLongestPeriod);
    }
    request.job = [=, card = toText(request.arguments()[0])] { writeChoice(file, card, period); };
  };
  controller.addCommand(
      {"/device/choose", [](const OscRequest&) {}, choose, always<Urgency::Ordinary>});
}

}  // namespace descant
