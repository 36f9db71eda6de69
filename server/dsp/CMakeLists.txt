descant_layer(dsp PUBLIC descant_protocol PRIVATE PkgConfig::hwy PkgConfig::kissfft PkgConfig::soxr)
# Plain -O2 leaves a loop scalar when its length is not known.
target_compile_options(descant_dsp PRIVATE -ftree-vectorize)
