#include "control/dirt/aliases.h"

#include <algorithm>
#include <array>

#include "protocol/text/text.h"

namespace descant {
namespace {

struct AliasRow {
  std::string_view names;
  Alias alias;
};

constexpr AliasRow kAliasRows[] = {
    {"kick superkick super808 808bd", {.preset = "bd", .isDrum = true}},
    {"sd snare supersnare 808sd", {.preset = "sn", .isDrum = true}},
    {"hc ch hat hh27 linnhats superhat", {.preset = "hh", .isDrum = true}},
    {"ho", {.preset = "oh", .isDrum = true}},
    {"clap superclap", {.preset = "cp", .isDrum = true}},
    {"rs", {.preset = "rim", .isDrum = true}},
    {"cy crash", {.preset = "cr", .isDrum = true}},
    {"sine", {.presetText = "op.d.wave = 'sine'"}},
    {"sawtooth saw", {.presetText = "op.d.wave = 'saw'"}},
    {"square", {.presetText = "op.d.wave = 'square'"}},
    {"triangle tri", {.presetText = "op.d.wave = 'triangle'"}},
    {"white", {.presetText = "op.d.wave = 'noise'"}},
    {"pink", {.presetText = "op.d.wave = 'noise'\nnoise.color = 'pink'"}},
    {"brown", {.presetText = "op.d.wave = 'noise'\nnoise.color = 'red'"}},
    {"superpiano", {.preset = "piano"}},
    {"superfm", {.preset = "epiano"}},
    {"superhammond", {.preset = "organ"}},
    {"supervibe superfork", {.preset = "vibraphone"}},
    {"supergong", {.preset = "gong"}},
    {"arpy supermandolin gtr", {.preset = "pluck"}},
    {"jvbass jungbass bass1 moog", {.preset = "saw_bass"}},
    {"superreese", {.preset = "reese_bass"}},
    {"supersquare superchip casio", {.preset = "square_lead"}},
    {"superpwm", {.preset = "pulse_pad"}},
    {"superhoover superzow", {.preset = "supersaw"}},
};

constexpr std::string_view kKitAliases = "drum 808 909 feel cpu gretsch";
constexpr std::array<std::string_view, 8> kKitDrums{"bd", "sn", "hh", "cp", "lt", "mt", "ht", "oh"};

// After "gm_", by program. Where Strudel's name is not the standard's, a slash joins the two.
constexpr std::string_view kProgramNames =
    "piano/acoustic_grand_piano bright_acoustic_piano electric_grand_piano honky_tonk_piano "
    "epiano1/electric_piano_1 epiano2/electric_piano_2 harpsichord clavinet/clavi "
    "celesta glockenspiel music_box vibraphone marimba xylophone tubular_bells dulcimer "
    "drawbar_organ percussive_organ rock_organ church_organ reed_organ accordion harmonica "
    "bandoneon/tango_accordion "
    "acoustic_guitar_nylon acoustic_guitar_steel electric_guitar_jazz electric_guitar_clean "
    "electric_guitar_muted overdriven_guitar distortion_guitar guitar_harmonics "
    "acoustic_bass electric_bass_finger electric_bass_pick fretless_bass slap_bass_1 slap_bass_2 "
    "synth_bass_1 synth_bass_2 "
    "violin viola cello contrabass tremolo_strings pizzicato_strings orchestral_harp timpani "
    "string_ensemble_1 string_ensemble_2 synth_strings_1 synth_strings_2 choir_aahs voice_oohs "
    "synth_choir/synth_voice orchestra_hit "
    "trumpet trombone tuba muted_trumpet french_horn brass_section synth_brass_1 synth_brass_2 "
    "soprano_sax alto_sax tenor_sax baritone_sax oboe english_horn bassoon clarinet "
    "piccolo flute recorder pan_flute blown_bottle shakuhachi whistle ocarina "
    "lead_1_square lead_2_sawtooth lead_3_calliope lead_4_chiff lead_5_charang lead_6_voice "
    "lead_7_fifths lead_8_bass_lead "
    "pad_new_age/pad_1_new_age pad_warm/pad_2_warm pad_poly/pad_3_polysynth pad_choir/pad_4_choir "
    "pad_bowed/pad_5_bowed pad_metallic/pad_6_metallic pad_halo/pad_7_halo pad_sweep/pad_8_sweep "
    "fx_rain/fx_1_rain fx_soundtrack/fx_2_soundtrack fx_crystal/fx_3_crystal "
    "fx_atmosphere/fx_4_atmosphere fx_brightness/fx_5_brightness fx_goblins/fx_6_goblins "
    "fx_echoes/fx_7_echoes fx_sci_fi/fx_8_sci_fi "
    "sitar banjo shamisen koto kalimba bagpipe/bag_pipe fiddle shanai "
    "tinkle_bell agogo steel_drums woodblock taiko_drum melodic_tom synth_drum reverse_cymbal "
    "guitar_fret_noise breath_noise seashore bird_tweet telephone/telephone_ring helicopter "
    "applause gunshot";

// `take` gets each name, and its alias for that `n`.
template <class Take>
void forEachAlias(long n, Take take) {
  const auto takeAll = [&](std::string_view names, const Alias& alias) {
    while (!names.empty()) take("", takeWord(names), alias);
  };
  for (const AliasRow& row : kAliasRows) takeAll(row.names, row.alias);
  takeAll(kKitAliases,
          {.preset = kKitDrums[static_cast<std::size_t>(n) % kKitDrums.size()], .isDrum = true});
  int program = 0;
  for (std::string_view rest = kProgramNames; !rest.empty(); ++program) {
    const std::string_view both = takeWord(rest);
    const std::size_t slash = both.find('/');
    take("gm_", both.substr(0, slash), {.program = program});
    if (slash != std::string_view::npos) take("gm_", both.substr(slash + 1), {.program = program});
  }
}

}  // namespace

std::optional<Alias> aliasOf(std::string_view name, long n) {
  const std::string lower = lowercase(name);
  const std::string_view wanted = lower;
  std::optional<Alias> found;
  forEachAlias(n, [&](std::string_view prefix, std::string_view rest, const Alias& alias) {
    if (wanted.starts_with(prefix) && wanted.substr(prefix.size()) == rest) found = alias;
  });
  return found;
}

std::vector<std::string> aliasNames() {
  std::vector<std::string> names;
  forEachAlias(0, [&](std::string_view prefix, std::string_view rest, const Alias&) {
    names.push_back(std::string(prefix).append(rest));
  });
  return names;
}

}  // namespace descant
