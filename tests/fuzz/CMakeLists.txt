file(GLOB targets CONFIGURE_DEPENDS *_targets.cpp)
add_library(fuzz_targets STATIC ${targets})
target_link_libraries(fuzz_targets PUBLIC descant_control)
target_include_directories(fuzz_targets PRIVATE ..)
target_compile_options(fuzz_targets PRIVATE -O0) # the work is in the libraries

add_executable(fuzz_tests mutate.cpp)
target_link_libraries(fuzz_tests PRIVATE fuzz_targets)
add_test(NAME fuzz_tests COMMAND fuzz_tests)

# With clang++ and -DDESCANT_SANITIZE=fuzzer-no-link,address,undefined.
if(DESCANT_SANITIZE MATCHES fuzzer)
  add_executable(fuzzer libfuzzer.cpp)
  target_link_libraries(fuzzer PRIVATE fuzz_targets -fsanitize=fuzzer)
endif()
