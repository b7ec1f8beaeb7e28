examples = {}
if get_option('examples').disabled()
  subdir_done()
endif

flood_include = include_directories('flood')
flood_sources = files('flood/equations.c', 'flood/linear.c', 'flood/newton.c', 'flood/properties.c')

examples += {
  'first': executable('first', 'first.c', dependencies: fugax_dep),
  'isochore': executable('isochore', 'isochore.c', dependencies: fugax_dep),
  'tiles': executable('tiles', 'tiles.c', dependencies: [fugax_dep, openmp]),
  'flood': executable('flood', 'flood/main.c', flood_sources, dependencies: [fugax_dep, libm]),
}
