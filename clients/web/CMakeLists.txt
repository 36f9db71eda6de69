install(DIRECTORY css sound synth views widgets DESTINATION ${CMAKE_INSTALL_DATADIR}/descant/web)
install(FILES icon.svg index.html main.js DESTINATION ${CMAKE_INSTALL_DATADIR}/descant/web)
