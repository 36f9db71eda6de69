pkg_check_modules(libedit REQUIRED IMPORTED_TARGET libedit)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(descantctl ${sources})
target_link_libraries(descantctl PRIVATE descant_protocol PkgConfig::libedit)

install(TARGETS descantctl)
install(FILES descantctl.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES descantctl.bash RENAME descantctl
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
