pkg_check_modules(libedit REQUIRED IMPORTED_TARGET libedit)

pkg_check_modules(crypt REQUIRED IMPORTED_TARGET libcrypt)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(descantctl ${sources})
target_link_libraries(descantctl PRIVATE descant_protocol PkgConfig::crypt PkgConfig::libedit
                                         tomlplusplus::tomlplusplus)
target_compile_options(descantctl PRIVATE $<$<CONFIG:Release>:-O1>)

install(TARGETS descantctl)
install(FILES descantctl.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES descantctl.bash RENAME descantctl
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
