kernel_sources += files(
  'layout.c',
  'prefetch.c',
  'stream.c',
)
