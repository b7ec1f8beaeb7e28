library_sources += files(
  'arc.c', 'batch.c', 'corner.c', 'critical.c', 'curve.c', 'envelope.c', 'feed.c', 'guess.c',
  'limit.c', 'linear.c', 'newton.c', 'outline.c', 'point.c', 'sampler.c', 'saturation.c',
  'search.c', 'spinodal.c', 'step.c', 'trace.c')
