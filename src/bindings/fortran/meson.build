fugax_fortran_dep = disabler()
if get_option('fortran').disabled()
  subdir_done()
endif

fortran_sources = files(
  'fugax_constants.f90',
  'fugax_c.f90',
  'fugax_core.f90',
  'fugax_fluids.f90',
  'fugax_arrays.f90',
  'fugax_cells.f90',
  'fugax_tasks.f90',
  'fugax_curves.f90',
  'fugax.f90')

# A compiled module suits one compiler only, so the sources are installed for all the others.
module_directory = get_option('includedir') / 'fugax' / 'fortran'
install_data(fortran_sources, install_dir: module_directory, install_tag: 'devel')

if not add_languages('fortran', native: false, required: get_option('fortran'))
  subdir_done()
endif
has_fortran_2018 = meson.get_compiler('fortran').compiles('''
  subroutine probe(values)
    real :: values(..)
    select rank (values)
    end select
  end subroutine''', name: 'select rank')
if not get_option('fortran').require(has_fortran_2018,
    error_message: 'the module needs Fortran 2018, as in gfortran 10').allowed()
  subdir_done()
endif

libfugax_fortran = static_library('fugax_fortran', fortran_sources,
  implicit_include_directories: false,
  install: true)

# meson leaves modules among the objects, and does not install them.
foreach module : ['fugax.mod', 'fugax_c.mod']
  custom_target(module, output: module,
    command: ['cp', libfugax_fortran.full_path() + '.p' / module, '@OUTPUT@'],
    depends: libfugax_fortran,
    install: true, install_dir: module_directory, install_tag: 'devel')
endforeach

pkgconfig.generate(libfugax_fortran, name: 'fugax-fortran',
  description: 'The Fortran module of fugax', subdirs: 'fugax/fortran', requires: 'fugax')

fugax_fortran_dep = declare_dependency(link_with: libfugax_fortran, dependencies: fugax_dep)
meson.override_dependency('fugax-fortran', fugax_fortran_dep)
