// jackd narrows a device's parameters in a fixed order, and never goes back: access, format, rate,
// channels, period, periods. Each try here takes the same steps, so jackd ends where it did.
#include "probe.h"

#include <alsa/asoundlib.h>

#include <algorithm>
#include <array>
#include <bit>
#include <memory>
#include <vector>

#include "protocol/bad_input.h"

namespace descant {
namespace {

constexpr unsigned kUsualRate = 48000;
constexpr unsigned kSecondRate = 44100;
constexpr unsigned kMaxPeriod = 8192;     // jackd's limit
constexpr unsigned kMaxChannels = 256;    // likewise
constexpr int kKernelNotSupported = 524;  // ENOTSUPP, which the C library has no name for

// In jackd's order of preference. It can only write to mapped memory.
constexpr std::array kAccesses{SND_PCM_ACCESS_MMAP_NONINTERLEAVED, SND_PCM_ACCESS_MMAP_INTERLEAVED,
                               SND_PCM_ACCESS_MMAP_COMPLEX};
constexpr std::array kFormats{
    SND_PCM_FORMAT_FLOAT_LE, SND_PCM_FORMAT_S32_LE,  SND_PCM_FORMAT_S32_BE,
    SND_PCM_FORMAT_S24_3LE,  SND_PCM_FORMAT_S24_3BE, SND_PCM_FORMAT_S24_LE,
    SND_PCM_FORMAT_S24_BE,   SND_PCM_FORMAT_S16_LE,  SND_PCM_FORMAT_S16_BE};

using Pcm = std::unique_ptr<snd_pcm_t, int (*)(snd_pcm_t*)>;

// The hardware parameters that a device still allows. A copy can be narrowed on its own.
class HwParams {
 public:
  explicit HwParams(snd_pcm_t* pcm) : pcm_(pcm), bytes_(snd_pcm_hw_params_sizeof()) {
    if (const int error = snd_pcm_hw_params_any(pcm, get()); error < 0) {
      throw BadInput("it offers no way to play ({})", snd_strerror(error));
    }
  }

  snd_pcm_hw_params_t* get() { return reinterpret_cast<snd_pcm_hw_params_t*>(bytes_.data()); }

  // Calls one of ALSA's snd_pcm_hw_params_* functions, and returns whether it succeeded.
  template <class Function, class... Args>
  bool call(Function function, Args... args) {
    return function(pcm_, get(), args...) >= 0;
  }

 private:
  snd_pcm_t* pcm_;
  std::vector<std::byte> bytes_;
};

// Null if there is no such device.
Pcm openPcm(const Card& card, const std::string& device) {
  snd_pcm_t* pcm = nullptr;
  const int error = -snd_pcm_open(&pcm, device.c_str(), SND_PCM_STREAM_PLAYBACK, SND_PCM_NONBLOCK);
  if (error <= 0 || error == ENOENT) return {error <= 0 ? pcm : nullptr, snd_pcm_close};
  if (error == EBUSY) throw BadInput("another program is using it");
  // vc4-hdmi gives the one or the other, depending on the kernel.
  if (card.kind == CardKind::Hdmi && (error == ENODEV || error == kKernelNotSupported)) {
    throw BadInput("no screen that takes sound is plugged in");
  }
  throw BadInput("{} cannot be opened ({})", device, snd_strerror(error));
}

std::optional<snd_pcm_format_t> formatForJackd(HwParams params, bool prefers16Bits) {
  auto formats = kFormats;
  if (prefers16Bits) std::ranges::reverse(formats);
  for (const snd_pcm_format_t format : formats) {
    if (params.call(snd_pcm_hw_params_test_format, format)) return format;
  }
  return {};
}

// Takes parameters with all but the period and its count fixed.
bool choosePeriod(HwParams params, const CardSettings& settings, CardSetup& setup) {
  snd_pcm_uframes_t shortest = 0;
  snd_pcm_uframes_t longest = 0;
  snd_pcm_hw_params_get_period_size_min(params.get(), &shortest, nullptr);
  snd_pcm_hw_params_get_period_size_max(params.get(), &longest, nullptr);
  const unsigned last = settings.period.value_or(std::min<snd_pcm_uframes_t>(longest, kMaxPeriod));
  const unsigned first = std::max<unsigned>(shortest, std::min(settings.minPeriod, last));

  for (unsigned period = settings.period.value_or(first); period <= last; ++period) {
    HwParams withPeriod = params;
    if (!withPeriod.call(snd_pcm_hw_params_set_period_size, period, 0)) continue;
    for (const unsigned periods : {settings.periods.value_or(3), settings.periods.value_or(2)}) {
      HwParams whole = withPeriod;
      // A card may insist on a longer buffer, of which jackd then fills only so many periods.
      unsigned inBuffer = periods;
      if (!whole.call(snd_pcm_hw_params_set_periods_min, &inBuffer, nullptr) ||
          !whole.call(snd_pcm_hw_params_set_periods_near, &inBuffer, nullptr) ||
          !whole.call(snd_pcm_hw_params_set_buffer_size, inBuffer * period) ||
          !whole.call(snd_pcm_hw_params)) {
        continue;
      }
      setup.period = period;
      setup.periods = periods;
      return true;
    }
    // The driver has refused what it offered. That takes it long, so go on in large steps.
    period = std::bit_ceil(period + 1) - 1;
  }
  return false;
}

// Takes a setup with the rate, the channels and the preference of format, and completes it.
bool complete(HwParams params, const CardSettings& settings, CardSetup& setup) {
  const auto format = formatForJackd(params, setup.prefers16Bits);
  if (!format) return false;
  setup.format = snd_pcm_format_name(*format);
  return params.call(snd_pcm_hw_params_set_format, *format) &&
         params.call(snd_pcm_hw_params_set_rate, setup.rate, 0) &&
         params.call(snd_pcm_hw_params_set_channels, setup.channels) &&
         choosePeriod(params, settings, setup);
}

// ALSA's own search can give a far higher rate where a lower one is near.
unsigned nearestRate(const HwParams& params, unsigned wanted) {
  unsigned above = wanted;
  unsigned below = wanted;
  const bool hasAbove = HwParams(params).call(snd_pcm_hw_params_set_rate_min, &above, nullptr);
  const bool hasBelow = HwParams(params).call(snd_pcm_hw_params_set_rate_max, &below, nullptr);
  return hasAbove && (!hasBelow || above - wanted < wanted - below) ? above : below;
}

std::vector<unsigned> ratesToTry(const HwParams& params, const CardSettings& settings) {
  const unsigned nearest = nearestRate(params, settings.rate.value_or(kUsualRate));
  if (settings.rate) return {nearest};
  return {kUsualRate, kSecondRate, nearest};
}

// The Pi's headphone driver and HDMI may offer eight channels, whatever is behind them.
unsigned mostChannels(HwParams params, CardKind kind) {
  unsigned fewest = 0;
  unsigned most = 0;
  snd_pcm_hw_params_get_channels_min(params.get(), &fewest);
  snd_pcm_hw_params_get_channels_max(params.get(), &most);
  const bool isStereo = kind == CardKind::Headphones || kind == CardKind::Hdmi;
  return std::min(most, isStereo ? std::max(fewest, 2U) : kMaxChannels);
}

std::optional<CardSetup> search(const HwParams& params, CardKind kind,
                                const CardSettings& settings) {
  const unsigned most = mostChannels(params, kind);
  const unsigned fewest = most > 1 ? 2 : 1;
  for (const unsigned rate : ratesToTry(params, settings)) {
    for (unsigned channels = most; channels >= fewest; --channels) {
      for (const bool prefers16Bits : {false, true}) {
        CardSetup setup{.rate = rate, .channels = channels, .prefers16Bits = prefers16Bits};
        if (complete(params, settings, setup)) return setup;
      }
    }
  }
  return {};
}

CardSetup chooseSetup(HwParams params, CardKind kind, const CardSettings& settings) {
  params.call(snd_pcm_hw_params_set_periods_integer);
  const auto take = [&](auto access) { return params.call(snd_pcm_hw_params_set_access, access); };
  if (!std::ranges::any_of(kAccesses, take)) throw BadInput("it has no mmap, which JACK needs");
  if (!formatForJackd(params, false)) throw BadInput("it has no sample format that JACK writes");
  if (auto setup = search(params, kind, settings)) return *setup;

  const auto unforced = search(params, kind, {.rate = settings.rate});
  if (!unforced) throw BadInput("it refuses every rate and period that was tried");
  throw BadInput("it refuses{}{}, but takes PERIOD={} PERIODS={}",
                 settings.period ? fmt::format(" PERIOD={}", *settings.period) : "",
                 settings.periods ? fmt::format(" PERIODS={}", *settings.periods) : "",
                 unforced->period, unforced->periods);
}

bool takesOnlySubframes(HwParams params) {
  return !formatForJackd(params, false) &&
         params.call(snd_pcm_hw_params_test_format, SND_PCM_FORMAT_IEC958_SUBFRAME_LE);
}

}  // namespace

std::optional<CardSetup> probeCard(const Card& card, const CardSettings& settings) {
  std::string device = "hw:" + card.id;
  Pcm pcm = openPcm(card, device);
  if (!pcm) return {};
  if (takesOnlySubframes(HwParams(pcm.get()))) {
    // This device converts. AES3=1 has it tell the screen the true rate, instead of 48 kHz.
    device = fmt::format("hdmi:CARD={},AES3=1", card.id);
    pcm.reset();
    pcm = openPcm(card, device);
    if (!pcm) throw BadInput("it takes only IEC958 subframes, and ALSA has no {}", device);
  }
  CardSetup setup = chooseSetup(HwParams(pcm.get()), card.kind, settings);
  setup.device = device;
  return setup;
}

}  // namespace descant
