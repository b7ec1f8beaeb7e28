kernel_sources += files(
  'cholesky.c',
  'pool.c',
  'rows.c',
)
