# It finds descant-cards beside itself, in the build as when installed.
configure_file(descant-jackd ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/descant-jackd COPYONLY)
install(PROGRAMS descant-jackd DESTINATION ${CMAKE_INSTALL_LIBEXECDIR}/descant)
install(FILES descant.sysusers DESTINATION lib/sysusers.d RENAME descant.conf)
install(FILES descantd.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_SOURCE_DIR}/README.md DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)

install(CODE "
  set(source [[${CMAKE_CURRENT_SOURCE_DIR}]])
  set(work [[${CMAKE_CURRENT_BINARY_DIR}]])
  set(bin [[${CMAKE_INSTALL_BINDIR}]])
  set(libexec [[${CMAKE_INSTALL_LIBEXECDIR}/descant]])")
install(SCRIPT install_units.cmake)
