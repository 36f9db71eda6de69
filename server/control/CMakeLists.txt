descant_layer(control
  PUBLIC descant_engine
  PRIVATE PkgConfig::sndfile tomlplusplus::tomlplusplus)
target_compile_definitions(descant_control PRIVATE
  DESCANT_FACTORY_DIR="${CMAKE_INSTALL_FULL_DATADIR}/descant")

# A program finds the factory files at ../share/descant, in the build tree as when installed.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/config ${PROJECT_BINARY_DIR}/share/descant SYMBOLIC)
