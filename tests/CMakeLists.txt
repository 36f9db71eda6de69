find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

# descant_tests(NAME FOLDER libraries...): one test program from all the sources of a folder.
function(descant_tests name folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(${name})
  descant_sources(${name} "${sources}" ${ARGN})
  target_compile_definitions(${name} PRIVATE $<$<BOOL:${DESCANT_ASSERTS}>:DESCANT_ASSERTS>)
  target_include_directories(${name} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_definitions(${name} PRIVATE DESCANT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_compile_options(${name} PRIVATE -O0) # the work is in the libraries; this halves the build
  target_link_libraries(${name} PRIVATE ${ARGN} GTest::gmock_main rapidcheck)
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT RC_PARAMS=seed=1)
endfunction()

descant_tests(protocol_tests unit/protocol descant_protocol)
descant_tests(dsp_tests unit/dsp descant_dsp)
descant_tests(control_tests unit/control descant_control)
descant_tests(audio_tests audio/sound descant_control)
descant_tests(engine_tests audio/engine descant_control)
descant_tests(generator_tests audio/generator descant_control)
descant_tests(realtime_tests audio/realtime descant_control)
descant_tests(io_tests unit/io descant_io)
add_subdirectory(fuzz)
add_subdirectory(live/alsa)
add_subdirectory(live/trap)

add_executable(descant-link-peer system/link_peer.cpp)
target_compile_definitions(descant-link-peer PRIVATE LINK_PLATFORM_LINUX=1)
target_compile_options(descant-link-peer PRIVATE -O0 -Wno-multichar)
target_link_libraries(descant-link-peer PRIVATE Threads::Threads)

add_executable(descant-reference reference/main.cpp)
target_link_libraries(descant-reference PRIVATE descant_protocol)
add_test(NAME parameter_reference
         COMMAND sh -c "\"$0\" | diff \"$1\" -" $<TARGET_FILE:descant-reference>
                 ${PROJECT_SOURCE_DIR}/docs/parameters.md)
add_test(NAME command_reference
         COMMAND sh -c "\"$0\" commands | diff \"$1\" -" $<TARGET_FILE:descant-reference>
                 ${PROJECT_SOURCE_DIR}/docs/commands.md)

find_package(benchmark REQUIRED)
add_executable(engine_bench bench/engine_bench.cpp)
target_compile_definitions(engine_bench PRIVATE DESCANT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(engine_bench PRIVATE descant_control benchmark::benchmark)
