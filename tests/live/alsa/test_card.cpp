// An ALSA plug-in that stands in for sound cards, with the limits that test_cards.py gives it in
// the configuration node test_cards.NAME. It plays in real time, into a file.
#include <alsa/asoundlib.h>
#include <alsa/control_external.h>
#include <alsa/pcm_external.h>
#include <sys/timerfd.h>

#include <cstdint>
#include <fstream>
#include <map>
#include <sstream>
#include <string>
#include <vector>

namespace {

using Limits = std::map<std::string, std::string>;

// Empty if there is no such card.
Limits limitsOf(snd_config_t* root, snd_config_t* device) {
  Limits limits;
  snd_config_t* node = nullptr;
  const char* text = nullptr;
  if (snd_config_search(device, "card", &node) < 0 || snd_config_get_string(node, &text) < 0 ||
      snd_config_search(root, (std::string("test_cards.") + text).c_str(), &node) < 0) {
    return limits;
  }
  for (auto* at = snd_config_iterator_first(node); at != snd_config_iterator_end(node);
       at = snd_config_iterator_next(at)) {
    const char* key = nullptr;
    snd_config_get_id(snd_config_iterator_entry(at), &key);
    snd_config_get_string(snd_config_iterator_entry(at), &text);
    limits[key] = text;
  }
  return limits;
}

std::vector<unsigned> numbersIn(const std::string& text) {
  std::vector<unsigned> numbers;
  std::istringstream words(text);
  for (unsigned number = 0; words >> number;) numbers.push_back(number);
  return numbers;
}

struct Device {
  snd_pcm_ioplug_t io{};
  Limits limits;
  std::ofstream samples;
  snd_pcm_uframes_t played = 0;
};

Device& deviceOf(snd_pcm_ioplug_t* io) { return *static_cast<Device*>(io->private_data); }

int setTimer(snd_pcm_ioplug_t* io, long nanoseconds) {
  const timespec time{nanoseconds / 1'000'000'000, nanoseconds % 1'000'000'000};
  const itimerspec timer{time, time};
  return timerfd_settime(io->poll_fd, 0, &timer, nullptr);
}

int start(snd_pcm_ioplug_t* io) {
  std::ofstream(deviceOf(io).limits["file"] + ".setup")
      << snd_pcm_format_name(io->format) << ' ' << io->rate << ' ' << io->channels << ' '
      << io->period_size << ' ' << io->buffer_size / io->period_size;
  return setTimer(io, static_cast<long>(io->period_size * 1'000'000'000 / io->rate));
}

// The limits that an I/O plug-in cannot declare, and only refuse.
int checkParameters(snd_pcm_ioplug_t* io, snd_pcm_hw_params_t*) {
  Limits& limits = deviceOf(io).limits;
  const bool isTooShort = io->period_size * 1000 < std::stoul(limits["min_period_ms"]) * io->rate;
  const bool isTooWide = io->channels * snd_pcm_format_physical_width(io->format) >
                         std::stoul(limits["max_frame_bits"]);
  return isTooShort || isTooWide ? -EINVAL : 0;
}

snd_pcm_sframes_t transfer(snd_pcm_ioplug_t* io, const snd_pcm_channel_area_t* areas,
                           snd_pcm_uframes_t offset, snd_pcm_uframes_t frames) {
  Device& device = deviceOf(io);
  if (!device.samples.is_open()) device.samples.open(device.limits["file"], std::ios::binary);
  const std::size_t frameBytes = areas->step / 8;
  device.samples.write(static_cast<const char*>(areas->addr) + offset * frameBytes,
                       static_cast<std::streamsize>(frames * frameBytes));
  device.samples.flush();
  return static_cast<snd_pcm_sframes_t>(frames);
}

// Plays one period for each wake-up, so a busy machine slows the card and leaves no gap.
int onTimer(snd_pcm_ioplug_t* io, pollfd*, unsigned, unsigned short* events) {
  std::uint64_t ticks = 0;
  const bool isDue = read(io->poll_fd, &ticks, sizeof ticks) > 0;
  if (isDue) deviceOf(io).played += io->period_size;
  *events = isDue ? POLLOUT : 0;
  return 0;
}

const snd_pcm_ioplug_callback_t kPcmCallbacks{
    .start = start,
    .stop = [](snd_pcm_ioplug_t* io) { return setTimer(io, 0); },
    .pointer =
        [](snd_pcm_ioplug_t* io) {
          return static_cast<snd_pcm_sframes_t>(deviceOf(io).played % io->buffer_size);
        },
    .transfer = transfer,
    .close =
        [](snd_pcm_ioplug_t* io) {
          close(io->poll_fd);
          delete &deviceOf(io);
          return 0;
        },
    .hw_params = checkParameters,
    .prepare =
        [](snd_pcm_ioplug_t* io) {
          deviceOf(io).played = 0;
          return 0;
        },
    .poll_revents = onTimer};

void declareLimits(snd_pcm_ioplug_t* io, Limits& limits) {
  const auto list = [&](int parameter, const std::vector<unsigned>& values) {
    snd_pcm_ioplug_set_param_list(io, parameter, values.size(), values.data());
  };
  const auto range = [&](int parameter, const char* key) {
    const auto ends = numbersIn(limits[key]);
    snd_pcm_ioplug_set_param_minmax(io, parameter, ends.front(), ends.back());
  };
  std::vector<unsigned> formats;
  std::istringstream names(limits["formats"]);
  for (std::string name; names >> name;) formats.push_back(snd_pcm_format_value(name.c_str()));
  list(SND_PCM_IOPLUG_HW_FORMAT, formats);
  list(SND_PCM_IOPLUG_HW_ACCESS, {limits["access"] == "mmap" ? SND_PCM_ACCESS_MMAP_INTERLEAVED
                                                             : SND_PCM_ACCESS_RW_INTERLEAVED});
  list(SND_PCM_IOPLUG_HW_RATE, numbersIn(limits["rates"]));
  range(SND_PCM_IOPLUG_HW_CHANNELS, "channels");
  range(SND_PCM_IOPLUG_HW_PERIOD_BYTES, "period_bytes");
  range(SND_PCM_IOPLUG_HW_PERIODS, "periods");
}

const snd_ctl_ext_callback_t kControlCallbacks{.close = [](snd_ctl_ext_t* card) { delete card; }};

}  // namespace

extern "C" {

SND_PCM_PLUGIN_DEFINE_FUNC(test_card) {
  Limits limits = limitsOf(root, conf);
  if (limits.empty() || stream != SND_PCM_STREAM_PLAYBACK) return -ENOENT;
  if (const int error = std::stoi(limits["open_error"]); error != 0) return -error;
  auto* device = new Device{.limits = limits};
  device->io = {.version = SND_PCM_IOPLUG_VERSION,
                .name = "test card",
                .poll_fd = timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC),
                .poll_events = POLLIN,
                .callback = &kPcmCallbacks,
                .private_data = device};
  if (const int error = snd_pcm_ioplug_create(&device->io, name, stream, mode); error < 0) {
    delete device;
    return error;
  }
  declareLimits(&device->io, limits);
  *pcmp = device->io.pcm;
  return 0;
}
SND_PCM_PLUGIN_SYMBOL(test_card)

SND_CTL_PLUGIN_DEFINE_FUNC(test_card) {
  Limits limits = limitsOf(root, conf);
  if (limits.empty()) return -ENOENT;
  auto* card = new snd_ctl_ext_t{
      .version = SND_CTL_EXT_VERSION, .poll_fd = -1, .callback = &kControlCallbacks};
  limits["id"].copy(card->id, sizeof card->id - 1);
  limits["driver"].copy(card->driver, sizeof card->driver - 1);
  limits["name"].copy(card->name, sizeof card->name - 1);
  if (const int error = snd_ctl_ext_create(card, name, mode); error < 0) {
    delete card;
    return error;
  }
  *handlep = card->handle;
  return 0;
}
SND_CTL_PLUGIN_SYMBOL(test_card)
}
