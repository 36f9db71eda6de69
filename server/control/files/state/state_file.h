// The whole model as TOML: the saved state, or a set-up. docs/mixer.md describes the format.
#pragma once

#include <memory>

#include "control/files/presets/preset_file.h"
#include "control/model/model.h"

namespace descant {

inline constexpr std::size_t kMaxStateBytes = std::size_t{128} << 20;

inline constexpr Document::Format kStateFormat = Document::Format::UpTo2;

struct SavedState {
  std::unique_ptr<Model> model = std::make_unique<Model>();
  std::set<ParamId> givenServerValues;
};

// Where the document skips bad entries, each keeps its default and costs nothing else.
SavedState readStateFile(Document& document, const PresetLookup& lookup);
// Both write the parts of a song as they will be after it.
std::string writeStateFile(const Model& model);
// The same, without the name of the set-up that was loaded last.
std::string writeSetupFile(const Model& model);

}  // namespace descant
