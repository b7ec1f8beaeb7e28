kernel_sources += files(
  'cholesky.c',
  'rows.c',
)
