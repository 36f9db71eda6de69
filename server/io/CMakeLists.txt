pkg_check_modules(avahi REQUIRED IMPORTED_TARGET avahi-client)
pkg_check_modules(jack REQUIRED IMPORTED_TARGET jack)
pkg_check_modules(alsa REQUIRED IMPORTED_TARGET alsa)
pkg_check_modules(archive REQUIRED IMPORTED_TARGET libarchive)
pkg_check_modules(crypt REQUIRED IMPORTED_TARGET libcrypt)
pkg_check_modules(systemd REQUIRED IMPORTED_TARGET libsystemd)

find_package(ZLIB REQUIRED)

descant_layer(io
  PUBLIC descant_control
  PRIVATE Boost::headers
          nlohmann_json::nlohmann_json
          PkgConfig::alsa
          PkgConfig::archive
          PkgConfig::avahi
          PkgConfig::crypt
          PkgConfig::jack
          PkgConfig::sndfile
          PkgConfig::systemd
          spdlog::spdlog
          Threads::Threads
          ZLIB::ZLIB)
# This layer mostly waits for the system, and optimising Asio and Beast further takes long.
target_compile_options(descant_io PRIVATE $<$<CONFIG:Release>:-O1>)
