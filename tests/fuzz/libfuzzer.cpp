// DESCANT_FUZZ=TARGET fuzzer CORPUS_FOLDER [libFuzzer's flags]
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "target.h"

namespace {

descant::fuzz::Target chosen;

}  // namespace

// Chooses the target, and adds its seeds to the corpus.
extern "C" int LLVMFuzzerInitialize(const int* count, char*** arguments) {
  const char* const name = std::getenv("DESCANT_FUZZ");
  std::string names;
  for (const descant::fuzz::Target& target : descant::fuzz::allTargets()) {
    if (name != nullptr && target.name == name) chosen = target;
    names.append(" ").append(target.name);
  }
  if (chosen.name.empty()) {
    std::fprintf(stderr, "Set DESCANT_FUZZ to one of:%s\n", names.c_str());
    std::exit(2);
  }
  const std::filesystem::path corpus = *count > 1 ? (*arguments)[1] : "";
  for (std::size_t i = 0; i < chosen.seeds.size() && is_directory(corpus); ++i) {
    std::ofstream(corpus / ("seed-" + std::to_string(i)), std::ios::binary) << chosen.seeds[i];
  }
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  chosen.accepts({reinterpret_cast<const char*>(data), size});
  return 0;
}
