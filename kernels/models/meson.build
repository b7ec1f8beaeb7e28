kernel_sources += files(
  'mixing/mixing.c',
)
