descant_layer(engine PUBLIC descant_dsp descant_protocol Threads::Threads PRIVATE Boost::headers)
target_compile_definitions(descant_engine PRIVATE $<$<BOOL:${DESCANT_ASSERTS}>:DESCANT_ASSERTS>)
# The plain loops over a tick's frames are left to the compiler's vectoriser.
target_compile_options(descant_engine PRIVATE $<$<CONFIG:Release>:-O3>)
