#include "control/dirt/dirt_keys.h"

#include "control/dirt/dirt_note.h"
#include "control/model/values.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr std::size_t kMostReportsOfEvent = 16;

enum class Takes : std::uint8_t { Anything, Number, NumberOrBus, Note };
enum class Needs : std::uint8_t { Nothing, Sample, Strudel, SampleInStrudel, SampleInTidal };

struct KeyRow {
  std::string_view keys;
  Takes takes;
  Needs needs = Needs::Nothing;
};

constexpr KeyRow kKeyRows[] = {
    {"s sound bank vowel unit", Takes::Anything},
    // The sender has acted on these already, or they are not about sound.
    {"nudge latency oscport oschost", Takes::Anything},
    {"duration clip scale chord anchor mode dictionary offset steps color markcss id p analyze fft",
     Takes::Anything, Needs::Strudel},
    {"n note", Takes::Note},
    {"cps cycle delta orbit freq midinote octave sustain legato gain velocity cut speed accelerate "
     "attack release tilt plat dry lock",
     Takes::Number},
    {"pan amp cutoff resonance hcutoff hresonance bandf bandq shape crush coarse tremolorate "
     "tremolodepth phaserrate phaserdepth room delay delaytime delayfeedback leslie lrate lsize "
     "size squiz psrate",
     Takes::NumberOrBus},
    {"begin end loop", Takes::Number, Needs::Sample},
    {"hold", Takes::Number, Needs::SampleInTidal},
    {"decay postgain roomsize delaysync tremolo phaser", Takes::Number, Needs::Strudel},
    {"loopBegin loopEnd", Takes::Number, Needs::SampleInStrudel},
};

const std::map<std::string_view, const KeyRow*>& rowsByKey() {
  static const auto rows = [] {
    std::map<std::string_view, const KeyRow*> all;
    for (const KeyRow& row : kKeyRows) {
      for (std::string_view rest = row.keys; !rest.empty();) all[takeWord(rest)] = &row;
    }
    return all;
  }();
  return rows;
}

// Null if it is played.
const char* faultOfKey(const DirtEvent& event, std::string_view key, const KeyRow& row,
                       bool isStrudel, bool playsSample) {
  const Needs needs = row.needs;
  if (!isStrudel && (needs == Needs::Strudel || needs == Needs::SampleInStrudel)) {
    return "is played only for Strudel";
  }
  if (isStrudel && needs == Needs::SampleInTidal) return "is not played for Strudel";
  if (!playsSample && needs != Needs::Nothing && needs != Needs::Strudel) {
    const bool changesNothing = event.number(key) == (key == "end" ? 1 : 0);
    return changesNothing ? nullptr : "is played only on samples";
  }
  if (key == "vowel" && !event.text(key).empty() && !vowelOf(event)) {
    return "takes a, e, i, o or u";
  }
  if (key == "unit" && std::string_view("rcs").find(event.text(key)) == std::string_view::npos) {
    return "takes r, c or s";
  }
  if (row.takes == Takes::Anything || event.number(key)) return nullptr;
  if (row.takes == Takes::Note && event.note(key, 0) && (key != "n" || !playsSample)) {
    return nullptr;
  }
  if (!event.value(key)) return "is skipped where it is no number";
  return row.takes == Takes::NumberOrBus ? nullptr : "cannot follow a control bus";
}

std::string adviceOnKey(std::string_view key) {
  std::vector<std::string> known;
  for (const auto& [name, row] : rowsByKey()) {
    if (row->takes != Takes::Anything || row == kKeyRows) known.emplace_back(name);
  }
  return didYouMean(key, known);
}

}  // namespace

void reportUnplayedKeys(const DirtEvent& event, Dialect dialect, bool playsSample,
                        const OscRequest& request, Notices& notices) {
  std::size_t reports = 0;
  for (const std::string_view key : event.keys()) {
    if (key.starts_with('_') || !event.has(key)) continue;
    const auto row = rowsByKey().find(key);
    const bool isKnown = row != rowsByKey().end();
    const char* const fault =
        isKnown ? faultOfKey(event, key, *row->second, dialect == Dialect::Strudel, playsSample)
                : "is not played";
    if (fault == nullptr) continue;
    const std::string text = fmt::format("the key '{}' {}", printable(key), fault);
    notices.once(
        request.message.address, text, [&] { return isKnown ? text : text + adviceOnKey(key); },
        request.client);
    if (++reports == kMostReportsOfEvent) return;
  }
}

}  // namespace descant
