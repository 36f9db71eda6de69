// What the factory presets, the kit and the bank hold.
#include <gtest/gtest.h>

#include <fstream>
#include <set>
#include <sstream>

#include "audio/sound/factory/factory.h"

namespace descant::factory {
namespace {

// "op/mode" for "op/a/mode", and "env/seg/wobble" for "env/2/seg/1/wobble".
std::string withoutUnit(ParamId id) {
  std::istringstream address(parameters()[id].address);
  std::string kept;
  for (std::string word; std::getline(address, word, '/');) {
    if (word.size() > 1) kept += (kept.empty() ? "" : "/") + word;
  }
  return kept;
}

void addMethodsOf(const Preset& preset, std::set<std::string>& used) {
  for (ParamId id = 0; id < kSoundParams; ++id) {
    const Parameter& parameter = parameters()[id];
    if (!parameter.isNumber() || preset.values[id] == parameter.initial) continue;
    used.insert(withoutUnit(id));
    if (parameter.kind != ValueKind::Choice) continue;
    used.insert(withoutUnit(id) + " " + parameter.choiceNames.at(std::lround(preset.values[id])));
  }
  for (const auto& [id, list] : preset.lists) {
    if (parameters()[id].kind != ValueKind::Wave) continue;
    used.insert(withoutUnit(id) + " " + toText(list.at(0)));
  }
  for (const auto& [name, wave] : preset.waves) {
    if (wave.recipe) used.insert(wave.recipe->series ? "series" : "partials");
  }
  for (const Dock& dock : preset.docks) {
    if (dock.sums) used.insert("sum");
    for (const DockItem& item : dock.items) {
      if (item.masters != 0) used.insert("side-chain");
    }
    for (std::size_t op = 0; op < kOperators; ++op) {
      if (dock.target == param::op<"position">(op)) used.insert("moving position");
      if (dock.target != param::op<"width">(op)) continue;
      used.insert("moving " + toText(preset.list(parameters()[param::op<"wave">(op)]).at(0)));
    }
  }
  for (std::size_t op = 0; op < kOperators; ++op) {
    if (preset.values[param::op<"unison/voices">(op)] > 1 &&
        preset.values[param::op<"unison/mode">(op)] == 0) {
      used.insert("op/unison/mode stack");
    }
  }
}

TEST(FactoryFiles, UseEverySynthesisMethod) {
  std::set<std::string> used;
  for (const PresetPointer& sound : sounds()) addMethodsOf(sound->preset, used);
  std::istringstream methods(
      "op/index,op/mode frequency,op/mode amplitude,op/mode ring,op/feedback,moving pulse,"
      "moving slope,op/shape,op/reverse,op/bits,op/unison/mode stack,op/unison/mode phase,"
      "op/unison/mode supersaw,op/wave sequence,op/wave noise,noise/level,noise/color pink,"
      "noise/color red,noise/color blue,noise/color violet,series,partials,voice/oversample,"
      "voice/mode legato,lfo/wave steps,lfo/wave random,lfo/crossfade,lfo/sync,env/loop/count,"
      "env/seg/wobble,side-chain,sum,filter/routing parallel,fx/type delay,fx/type echo,"
      "fx/type flanger,fx/type chorus,fx/type schroeder,fx/type reverb,moving position,"
      "op/hard_sync,op/unison/spread,filter/model ladder,filter/drive,filter/type comb,"
      "filter/type vowel,fx/type plate,fx/type ensemble,fx/type phaser,fx/type tremolo,"
      "fx/type drive,fx/type crush,fx/type eq,fx/type compressor,op/wave basic,op/wave bells,"
      "op/wave drawbars,op/wave fm,op/wave folds,op/wave glass,op/wave growl,op/wave harmonics,"
      "op/wave pulses,op/wave resonance,op/wave strings,op/wave vowels");
  for (std::string method; std::getline(methods, method, ',');) {
    EXPECT_TRUE(used.contains(method)) << method;
  }
}

TEST(FactoryFiles, LoadWithoutWarningsAndAreDescribed) {
  std::ostringstream catalogue;
  catalogue << std::ifstream(DESCANT_SOURCE_DIR "/docs/sounds.md").rdbuf();
  Presets all = sounds();
  all.push_back(library().read("drums"));
  EXPECT_GE(pitchedSounds().size(), 48);
  for (const PresetPointer& sound : all) {
    SCOPED_TRACE(sound->name);
    EXPECT_EQ(sound->warnings, std::vector<std::string>());
    EXPECT_NE(sound->preset.description, "");
    EXPECT_NE(catalogue.str().find("`" + sound->name + "`"), std::string::npos);
  }
}

std::string labelOf(const Preset& preset, const std::string& address) {
  const std::vector<OscValue> words = preset.list(*findParameter(address));
  return words.empty() ? "" : toText(words.front());
}

TEST(FactoryFiles, HaveACategoryTagsAndANameForEachMacroInUse) {
  const std::set<std::string> categories{"Bass",   "Lead",    "Pad",     "Keys",      "Organ",
                                         "Mallet", "Pluck",   "Strings", "Voice",     "Brass",
                                         "Wind",   "Texture", "Drums",   "Percussion"};
  std::set<std::string> used;
  Presets all = sounds();
  all.push_back(library().read("drums"));
  for (const PresetPointer& sound : all) {
    SCOPED_TRACE(sound->name);
    const std::string category = labelOf(sound->preset, "category");
    EXPECT_TRUE(categories.contains(category)) << category;
    used.insert(category);
    EXPECT_NE(labelOf(sound->preset, "tags"), "");
    std::set<ModSource> sources;
    for (const Dock& dock : sound->preset.docks) {
      for (const DockItem& item : dock.items) sources.insert(item.source);
    }
    for (int macro = 1; macro <= 8; ++macro) {
      EXPECT_EQ(!labelOf(sound->preset, fmt::format("macro_name/{}", macro)).empty(),
                sources.contains(*findModSource(fmt::format("macro/{}", macro))))
          << "macro " << macro;
    }
  }
  EXPECT_EQ(used, categories);
}

TEST(FactoryFiles, HaveTheDrumsThatLiveCodersType) {
  for (const char* name :
       {"bd", "sn", "hh", "oh", "cp", "rim", "lt", "mt", "ht", "cr", "rd", "cb"}) {
    EXPECT_TRUE(isDrum(library().read(name))) << name;
  }
}

// Songs play chords on any program.
TEST(FactoryFiles, GiveEveryProgramAPolyphonicSoundAndAKit) {
  for (int number = 0; number < 128; ++number) {
    SCOPED_TRACE(number);
    const PresetPointer sound = library().find(MidiProgram{.number = number});
    ASSERT_TRUE(sound);
    EXPECT_TRUE(sound->preset.kit.empty());
    EXPECT_EQ(sound->preset.values[param::voice<"mode">()], 0);
    const PresetPointer kit = library().find(MidiProgram{.isDrums = true, .number = number});
    ASSERT_TRUE(kit);
    EXPECT_EQ(kit->name, "drums");
  }
}

}  // namespace
}  // namespace descant::factory
