pkg_check_modules(jack REQUIRED IMPORTED_TARGET jack)

# It replaces the allocator, so it cannot have a sanitizer.
set_directory_properties(PROPERTIES LINK_OPTIONS "")
add_library(callback_trap MODULE callback_trap.cpp ../../audio/realtime/traps.cpp)
target_include_directories(callback_trap PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_include_directories(callback_trap PRIVATE $<TARGET_PROPERTY:descant_engine,INCLUDE_DIRECTORIES>)
target_compile_options(callback_trap PRIVATE -O0 -fno-sanitize=all)
target_link_libraries(callback_trap PRIVATE PkgConfig::jack Threads::Threads)
set_target_properties(callback_trap PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
