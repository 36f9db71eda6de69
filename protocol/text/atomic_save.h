// Saves a text file so that no crash can leave half of it.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

namespace descant {

enum class Backup : std::uint8_t { None, KeepLast };  // as the path plus ".bak"

// Creates the folder if need be, and replaces the file in one step once the text is on the disk. A
// failure, which is a BadInput, or a kill leaves the old file whole.
void saveAtomically(const std::filesystem::path& path, std::string_view text, Backup backup);

// Puts a file on the disk, or the renames in a folder.
void syncFile(const std::filesystem::path& path);

}  // namespace descant
