install(DIRECTORY presets setups DESTINATION ${CMAKE_INSTALL_DATADIR}/descant)
install(FILES bank.toml DESTINATION ${CMAKE_INSTALL_DATADIR}/descant)
