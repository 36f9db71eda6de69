descant_layer(protocol PUBLIC fmt::fmt PRIVATE PkgConfig::liblo)
target_compile_definitions(descant_protocol PUBLIC DESCANT_VERSION="${PROJECT_VERSION}")
