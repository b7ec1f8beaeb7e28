kernel_sources += files(
  'corrected.c',
  'eval.c',
  'expand.c',
  'jacobian.c',
  'quantities.c',
)
