// descant-cards: tells descant-jackd and ./run on which cards jackd can play, and how.
#include <alsa/asoundlib.h>

#include <charconv>
#include <cstdio>
#include <span>

#include "probe.h"
#include "protocol/bad_input.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr const char* kUsage = R"(Usage: descant-cards [NAME=VALUE...]

Prints a line for each sound card that can play, best first: its name, a description and the
arguments of jackd's ALSA driver, with tabs between. Says on standard error why others cannot.

  CARD, RATE, PERIOD, PERIODS  as in jack.conf; an empty value leaves the choice open
  MIN_PERIOD                   choose no shorter period, unless the card has no other (128)
  BETTER_THAN                  stop before this card, and leave it and the worse ones alone
)";

struct Options {
  std::string card;
  std::string betterThan;
  CardSettings settings;
};

std::optional<unsigned> parseCount(std::string_view name, std::string_view text, unsigned least,
                                   unsigned most) {
  if (text.empty()) return {};
  unsigned count = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  if (error != std::errc() || end != text.data() + text.size() || count < least || count > most) {
    throw BadInput("{} must be a whole number from {} to {}, not '{}'", name, least, most,
                   printable(text));
  }
  return count;
}

void parseArgument(std::string_view argument, Options& options) {
  const std::size_t equals = argument.find('=');
  if (equals == std::string_view::npos) throw BadInput("'{}' has no '='", printable(argument));
  const std::string_view name = argument.substr(0, equals);
  std::string_view value = argument.substr(equals + 1);
  value = trim(value.substr(0, value.find('#')));  // systemd leaves a comment in the value
  CardSettings& settings = options.settings;
  if (name == "CARD") {
    options.card = value;
  } else if (name == "BETTER_THAN") {
    options.betterThan = value;
  } else if (name == "RATE") {
    settings.rate = parseCount(name, value, 4000, 768000);
  } else if (name == "PERIOD") {
    settings.period = parseCount(name, value, 1, 8192);
  } else if (name == "PERIODS") {
    settings.periods = parseCount(name, value, 2, 1024);
  } else if (name == "MIN_PERIOD") {
    settings.minPeriod = parseCount(name, value, 1, 8192).value_or(settings.minPeriod);
  } else {
    throw BadInput("unknown setting '{}'; see --help", printable(name));
  }
}

void printSetup(const Card& card, const CardSetup& setup) {
  fmt::print("{}\t{} ({}): {} Hz, {} channels of {}, {} periods of {} frames, latency {:.1f} ms\t",
             card.id, card.id, card.name, setup.rate, setup.channels, setup.format, setup.periods,
             setup.period, 1000.0 * setup.period * setup.periods / setup.rate);
  fmt::print("--device {} --playback --rate {} --period {} --nperiods {} --outchannels {}{}\n",
             setup.device, setup.rate, setup.period, setup.periods, setup.channels,
             setup.prefers16Bits ? " --shorts" : "");
}

void report(const Card& card, const Options& options) {
  try {
    const auto setup = probeCard(card, options.settings);
    if (!setup && !options.card.empty()) throw BadInput("it has no output");
    if (!setup) return;
    if (const unsigned rate = options.settings.rate.value_or(setup->rate); rate != setup->rate) {
      fmt::print(stderr, "the sound card {} lacks RATE={}; its nearest is {}\n", card.id, rate,
                 setup->rate);
    }
    printSetup(card, *setup);
  } catch (const BadInput& error) {
    fmt::print(stderr, "the sound card {} cannot play: {}\n", card.id, error.what());
  }
}

void reportAll(const Options& options) {
  std::string others;
  for (const Card& card : listCards()) {
    if (card.id == options.betterThan) return;
    if (options.card.empty()) {
      report(card, options);
    } else if (lowercase(card.id) == lowercase(options.card)) {
      return report(card, options);
    }
    others += (others.empty() ? "" : ", ") + card.id;
  }
  if (options.card.empty()) return;
  fmt::print(stderr, "there is no sound card {}{}{}\n", printable(options.card),
             others.empty() ? "" : ", only ", others);
}

// ALSA would print a line for each card number that is not in use.
void ignoreAlsaError(const char*, int, const char*, int, const char*, ...) {}

}  // namespace
}  // namespace descant

int main(int count, char** arguments) try {
  descant::Options options;
  for (const std::string_view argument : std::span(arguments + 1, count - 1)) {
    if (argument == "--help") return std::fputs(descant::kUsage, stdout) < 0 ? 1 : 0;
    descant::parseArgument(argument, options);
  }
  snd_lib_error_set_handler(descant::ignoreAlsaError);
  descant::reportAll(options);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "descant-cards: %s\n", error.what());
  return 2;
}
