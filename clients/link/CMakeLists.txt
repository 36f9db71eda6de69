find_path(LINK_INCLUDE_DIR ableton/Link.hpp REQUIRED)

add_executable(descant-link main.cpp follower.cpp ../descantctl/connection.cpp)
target_include_directories(descant-link PRIVATE ../descantctl)
target_include_directories(descant-link SYSTEM PRIVATE ${LINK_INCLUDE_DIR})
target_compile_definitions(descant-link PRIVATE LINK_PLATFORM_LINUX=1)
# It wakes ten times a second, and optimising Asio takes long.
target_compile_options(descant-link PRIVATE -O0 -Wno-multichar)
target_link_libraries(descant-link PRIVATE descant_protocol CLI11::CLI11 Threads::Threads)

install(TARGETS descant-link)
install(FILES descant-link.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
