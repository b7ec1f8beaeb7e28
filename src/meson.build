library_sources = files('core.c', 'error.c')
library_dependencies = [libm, openmp] + kernel_dependencies

subdir('fluid')
subdir('io')
subdir('driver')
subdir('boundary')

libfugax = both_libraries('fugax', library_sources,
  c_args: kernel_defines + ['-DFUGAX_VERSION_TEXT="@0@"'.format(meson.project_version())],
  include_directories: private_include,
  link_whole: kernel_libraries,
  dependencies: library_dependencies,
  gnu_symbol_visibility: 'hidden',
  version: meson.project_version(),
  soversion: 0,
  install: true)

fugax_dep = declare_dependency(
  link_with: libfugax.get_shared_lib(), include_directories: public_include)

# For the project's own programs, which also reach the library's internal functions.
fugax_internal_dep = declare_dependency(
  link_with: libfugax.get_static_lib(), include_directories: private_include,
  dependencies: library_dependencies)

subdir('cli')
subdir('bindings')
