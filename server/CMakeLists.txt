add_subdirectory(dsp)
add_subdirectory(engine)
add_subdirectory(control)
add_subdirectory(io)
add_subdirectory(cards)

add_executable(descantd main.cpp)
target_link_libraries(descantd PRIVATE descant_io CLI11::CLI11)
# Parsing the command line takes no time, and optimising CLI11 takes long.
target_compile_options(descantd PRIVATE -O0)
install(TARGETS descantd)
