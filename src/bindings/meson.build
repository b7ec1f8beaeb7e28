pkgconfig = import('pkgconfig')
pkgconfig.generate(libfugax, description: 'Fluid thermodynamics for many cells at once')

subdir('cmake')
subdir('fortran')
subdir('python')
