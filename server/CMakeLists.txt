add_subdirectory(dsp)
add_subdirectory(io)
