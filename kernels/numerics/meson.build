kernel_sources += files(
  'cholesky.c',
)
