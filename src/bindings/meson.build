pkgconfig = import('pkgconfig')
pkgconfig.generate(libfugax, description: 'Fluid thermodynamics for many cells at once',
  libraries_private: stay_loaded)

subdir('cmake')
subdir('fortran')
subdir('python')
