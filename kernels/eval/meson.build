kernel_sources += files(
  'across.c',
  'corrected.c',
  'eval.c',
  'expand.c',
  'jacobian.c',
  'quantities.c',
)
