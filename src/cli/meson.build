# The programs are declared in the top meson.build, which puts them at the top of the build folder.
cli_programs = {}
if not get_option('cli').disable_auto_if(meson.is_subproject()).allowed()
  subdir_done()
endif

# All but main, the team and HDF5, which differ between programs.
cli_sources = files('batch.c', 'columns.c', 'csv_input.c', 'csv_number.c', 'csv_results.c',
  'csv_states.c', 'curve.c', 'describe.c', 'feed.c', 'help.c', 'options.c', 'output_file.c',
  'progress.c', 'report.c', 'results.c', 'settle.c', 'shortest.c', 'states.c', 'text.c', 'units.c')
cli_dep = declare_dependency(
  link_with: static_library('cli', cli_sources, dependencies: fugax_internal_dep),
  dependencies: fugax_internal_dep)

install_man('fugax.1')

hdf5_sources = files('hdf5_copy.c', 'hdf5_scales.c', 'hdf5_file.c', 'hdf5_layout.c', 'hdf5_results.c', 'hdf5_source.c',
  'hdf5_states.c')

# Debian has a serial and a parallel HDF5 side by side, and "hdf5" may be either.
hdf5 = dependency('hdf5-serial', required: get_option('hdf5').disabled() ? get_option('hdf5') : false)
if not hdf5.found()
  hdf5 = dependency('hdf5', language: 'c', required: get_option('hdf5'))
endif
cli_programs += {'fugax': {
  'sources': files('main.c', 'team_single.c') + (hdf5.found() ? hdf5_sources : files('no_hdf5.c')),
  'dependencies': [cli_dep, hdf5.as_system()]}}

mpi_option = get_option('mpi').require(not get_option('hdf5').disabled(),
  error_message: 'fugax-mpi needs HDF5')
mpi = dependency('mpi', language: 'c', required: mpi_option)
if mpi.found()
  parallel_hdf5 = dependency('hdf5-openmpi', required: false)
  if not parallel_hdf5.found()
    parallel_hdf5 = hdf5
  endif
  is_parallel = cc.has_header_symbol('hdf5.h', 'H5Pset_fapl_mpio',
    dependencies: [parallel_hdf5, mpi])
  if mpi_option.require(is_parallel, error_message: 'fugax-mpi needs a parallel HDF5').allowed()
    cli_programs += {'fugax-mpi': {
      'sources': files('main.c', 'team_mpi.c') + hdf5_sources,
      'dependencies': [cli_dep, parallel_hdf5.as_system(), mpi.as_system(),
        declare_dependency(compile_args: '-DFUGAX_MPI')]}}
  endif
endif
