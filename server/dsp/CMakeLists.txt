descant_layer(dsp PUBLIC descant_protocol PRIVATE PkgConfig::hwy PkgConfig::kissfft)
