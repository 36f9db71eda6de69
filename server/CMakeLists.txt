add_subdirectory(dsp)
add_subdirectory(control)
add_subdirectory(io)
