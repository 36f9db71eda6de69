add_subdirectory(descantctl)
add_subdirectory(link)

find_package(ZLIB REQUIRED)
add_executable(descant-touchosc touchosc/layout.cpp touchosc/main.cpp touchosc/mixer_page.cpp
                                touchosc/tosc.cpp)
target_link_libraries(descant-touchosc PRIVATE descant_protocol ZLIB::ZLIB)

find_package(ALSA REQUIRED)
add_executable(descant-alsa-notes examples/alsa_notes.cpp)
target_link_libraries(descant-alsa-notes PRIVATE ALSA::ALSA)

set(installed_clients ${CMAKE_INSTALL_DATADIR}/descant/clients)
install(DIRECTORY examples supercollider tidal DESTINATION ${installed_clients}
        USE_SOURCE_PERMISSIONS)
install(FILES touchosc/descant.tosc DESTINATION ${installed_clients}/touchosc)
add_subdirectory(web)
