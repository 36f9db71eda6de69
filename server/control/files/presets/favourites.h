// The presets that the player has marked, in a file of the state folder. Any thread; slow. Both
// functions throw BadInput.
#pragma once

#include "control/files/folders.h"

namespace descant {

inline constexpr std::string_view kFavouritesFile = "favourites.toml";

// None if there is no such file.
std::vector<std::string> readFavourites(const std::filesystem::path& file);
void setFavourite(const Folders& folders, const std::string& name, bool isFavourite);

}  // namespace descant
