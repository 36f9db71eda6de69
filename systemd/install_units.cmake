# The units hold absolute paths, and `cmake --install --prefix` gives the prefix only now.
get_filename_component(prefix "${CMAKE_INSTALL_PREFIX}/" ABSOLUTE)
cmake_path(ABSOLUTE_PATH bin BASE_DIRECTORY "${prefix}")
cmake_path(ABSOLUTE_PATH libexec BASE_DIRECTORY "${prefix}")
if(prefix STREQUAL "/usr")
  set(etc /etc/descant)
else()
  set(etc "${prefix}/etc/descant")
endif()

file(READ "${source}/sandbox.conf" sandbox)
foreach(unit descant descant-jack descant-link descant-user)
  configure_file("${source}/${unit}.service.in" "${work}/${unit}.service" @ONLY)
endforeach()
file(INSTALL "${work}/descant.service" "${work}/descant-jack.service" "${work}/descant-link.service"
     DESTINATION "${prefix}/lib/systemd/system")
file(INSTALL "${work}/descant-user.service" DESTINATION "${prefix}/lib/systemd/user"
     RENAME descant.service)

# Settings that are there already are the user's.
foreach(settings "${source}/../config/descant.toml" "${source}/jack.conf")
  cmake_path(GET settings FILENAME name)
  if(NOT EXISTS "$ENV{DESTDIR}${etc}/${name}")
    file(INSTALL "${settings}" DESTINATION "${etc}")
  endif()
endforeach()
