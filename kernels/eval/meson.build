kernel_sources += files(
  'eval.c',
  'expand.c',
  'jacobian.c',
  'quantities.c',
)
