library_sources = files('core.c', 'error.c', 'isa.c')
library_dependencies = [libm, openmp] + kernel_dependencies

subdir('fluid')
subdir('io')
subdir('driver')
subdir('boundary')

# Hidden visibility misses the symbols that the compiler makes, such as OpenMP's locks.
export_list = files('exports.map')
export_arguments = cc.get_supported_link_arguments(
  '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map')

# OpenMP's idle threads outlive a call, and would crash if dlclose unmapped their code.
stay_loaded = openmp.found() ? cc.get_supported_link_arguments('-Wl,-z,nodelete') : []

libfugax = both_libraries('fugax', library_sources,
  c_args: kernel_defines + ['-DFUGAX_VERSION_TEXT="@0@"'.format(meson.project_version())],
  include_directories: private_include,
  link_whole: kernel_libraries,
  dependencies: library_dependencies,
  gnu_symbol_visibility: 'hidden',
  link_args: export_arguments + stay_loaded,
  link_depends: export_list,
  version: meson.project_version(),
  soversion: 0,
  install: true)

install_subdir(meson.project_source_root() / 'include' / 'fugax',
  install_dir: get_option('includedir'), install_tag: 'devel')

link_statically = get_option('default_library') == 'static'
fugax_dep = declare_dependency(
  link_with: link_statically ? libfugax.get_static_lib() : libfugax.get_shared_lib(),
  link_args: link_statically ? stay_loaded : [],
  include_directories: public_include)
meson.override_dependency('fugax', fugax_dep)

# For the project's own programs, which also reach the library's internal functions.
fugax_internal_dep = declare_dependency(
  link_with: libfugax.get_static_lib(), include_directories: private_include,
  dependencies: library_dependencies)

subdir('cli')
subdir('bindings')
