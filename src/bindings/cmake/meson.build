fs = import('fs')
prefix = get_option('prefix')
package_directory = get_option('libdir') / 'cmake' / 'fugax'

# The package finds the rest relative to itself, so that an installation can be moved.
include_from_library = prefix / get_option('includedir')
if not fs.is_absolute(get_option('libdir')) and not fs.is_absolute(get_option('includedir'))
  include_from_library = get_option('includedir')
  foreach level : get_option('libdir').split('/')
    include_from_library = '..' / include_from_library
  endforeach
endif

configure_file(input: 'fugaxConfig.cmake.in', output: 'fugaxConfig.cmake',
  configuration: {
    'INCLUDE_FROM_LIBRARY': include_from_library,
    'LIBRARY_FILE': fs.name(libfugax.get_shared_lib().full_path()),
  },
  install_dir: package_directory, install_tag: 'devel')

configure_file(input: 'fugaxConfigVersion.cmake.in', output: 'fugaxConfigVersion.cmake',
  configuration: {'VERSION': meson.project_version()},
  install_dir: package_directory, install_tag: 'devel')
