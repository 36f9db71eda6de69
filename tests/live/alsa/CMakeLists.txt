pkg_check_modules(alsa REQUIRED IMPORTED_TARGET alsa)

# jackd loads it, so it cannot have a sanitizer.
set_directory_properties(PROPERTIES LINK_OPTIONS "")
add_library(test_card MODULE test_card.cpp)
target_compile_definitions(test_card PRIVATE PIC) # how ALSA's headers know a loadable plug-in
target_compile_options(test_card PRIVATE -O0 -fno-sanitize=all)
target_link_libraries(test_card PRIVATE PkgConfig::alsa)
set_target_properties(test_card PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
