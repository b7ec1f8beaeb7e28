jansson_for_tests = dependency('jansson')

# Without quadruple precision in the C library, programs that need the reference are left out.
reference_dep = dependency('', required: false)
if cc.has_function('logf128', dependencies: libm)
  reference_dep = declare_dependency(
    link_with: static_library('test_reference',
      'bowers_helgeson.c', 'brine.c', 'cubic.c', 'model.c', 'reference.c',
      include_directories: [test_include, public_include], dependencies: [check, jansson_for_tests]),
    dependencies: jansson_for_tests)
endif
