pkg_check_modules(alsa REQUIRED IMPORTED_TARGET alsa)

add_executable(descant-cards card.cpp main.cpp probe.cpp)
target_link_libraries(descant-cards PRIVATE descant_protocol PkgConfig::alsa)
install(TARGETS descant-cards DESTINATION ${CMAKE_INSTALL_LIBEXECDIR}/descant)
