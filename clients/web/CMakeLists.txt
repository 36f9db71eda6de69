install(DIRECTORY css link sound synth views widgets
        DESTINATION ${CMAKE_INSTALL_DATADIR}/descant/web)
install(FILES icon.svg index.html login.html login.js main.js
        DESTINATION ${CMAKE_INSTALL_DATADIR}/descant/web)
