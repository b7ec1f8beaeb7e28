kernel_sources += files(
  'ideal_gas.c',
  'root.c',
  'state.c',
)
