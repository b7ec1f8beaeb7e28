jansson_for_tests = dependency('jansson')
model_sources = files('bowers_helgeson.c', 'brine.c', 'cubic.c', 'huron_vidal.c', 'model.c')

# The same models in double precision, for the flash's audit. No program links both.
double_model_dep = declare_dependency(
  link_with: static_library('test_double_model', model_sources, c_args: '-DREAL_IS_DOUBLE',
    include_directories: [test_include, public_include], dependencies: [check, jansson_for_tests]),
  compile_args: '-DREAL_IS_DOUBLE', dependencies: jansson_for_tests)

# Without quadruple precision in the C library, programs that need the reference are left out.
reference_dep = dependency('', required: false)
if cc.has_function('logf128', dependencies: libm)
  reference_dep = declare_dependency(
    link_with: static_library('test_reference', model_sources, 'reference.c', 'state.c', 'viscosity.c',
      include_directories: [test_include, public_include], dependencies: [check, jansson_for_tests]),
    dependencies: jansson_for_tests)
endif
