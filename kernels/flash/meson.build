kernel_sources += files(
  'batch.c',
  'flash.c',
  'pool.c',
  'probe.c',
  'results.c',
  'sensitivity.c',
  'split.c',
  'stability.c',
  'trial.c',
  'viscosity.c',
  'warm.c',
)
