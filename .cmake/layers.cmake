# The SIMD paths of this processor family, each with the Highway target that it compiles for.
set(DESCANT_SIMD_Scalar HWY_COMPILE_ONLY_SCALAR)
# Without its run-time check Highway does not ask for the crypto extension, which a Pi 4 lacks.
set(DESCANT_SIMD_Neon HWY_COMPILE_ONLY_STATIC TOOLCHAIN_MISS_SYS_AUXV_H)
set(DESCANT_SIMD_Sse4 HWY_COMPILE_ONLY_STATIC HWY_BASELINE_TARGETS=HWY_SSE4)
set(DESCANT_SIMD_Avx2 HWY_COMPILE_ONLY_STATIC HWY_BASELINE_TARGETS=HWY_AVX2)
set(DESCANT_SIMD_Avx512 HWY_COMPILE_ONLY_STATIC HWY_BASELINE_TARGETS=HWY_AVX3)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  set(DESCANT_SIMD_PATHS Scalar Sse4 Avx2 Avx512)
elseif(CMAKE_SYSTEM_PROCESSOR STREQUAL aarch64)
  set(DESCANT_SIMD_PATHS Scalar Neon)
else()
  set(DESCANT_SIMD_PATHS Scalar)
endif()

# descant_sources(TARGET SOURCES libraries...)
#
# Adds the list SOURCES to the target. Those under a folder simd/ are compiled once for each SIMD
# path. Highway applies the instruction set function by function, so no inline function that other
# code shares is ever compiled for a processor that may be absent.
function(descant_sources target sources)
  set(simd_sources ${sources})
  list(FILTER simd_sources INCLUDE REGEX "(^|/)simd/")
  list(FILTER sources EXCLUDE REGEX "(^|/)simd/")
  target_sources(${target} PRIVATE ${sources})
  if(NOT simd_sources)
    return()
  endif()
  foreach(path IN LISTS DESCANT_SIMD_PATHS)
    set(objects ${target}_${path})
    add_library(${objects} OBJECT ${simd_sources})
    target_include_directories(${objects} PRIVATE $<TARGET_PROPERTY:${target},INCLUDE_DIRECTORIES>)
    target_link_libraries(${objects} PRIVATE ${ARGN} PkgConfig::hwy)
    target_compile_definitions(${objects} PRIVATE DESCANT_SIMD_PATH=${path} ${DESCANT_SIMD_${path}})
    target_sources(${target} PRIVATE $<TARGET_OBJECTS:${objects}>)
  endforeach()
endfunction()

# descant_layer(NAME [PUBLIC libraries...] [PRIVATE libraries...])
#
# Makes the library descant_NAME from the current folder. Its headers are found as "NAME/x.h" only
# by targets that link it, which is what keeps includes pointing one way.
function(descant_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "PUBLIC;PRIVATE")
  set(view ${PROJECT_BINARY_DIR}/include/${name})
  file(MAKE_DIRECTORY ${view})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${view}/${name} SYMBOLIC)

  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  add_library(descant_${name} STATIC)
  target_include_directories(descant_${name} PUBLIC ${view})
  target_link_libraries(descant_${name} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
  descant_sources(descant_${name} "${sources}" ${arg_PUBLIC})
endfunction()
