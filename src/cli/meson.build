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
  link_whole: libfugax.get_static_lib(), # for the weak references in batch.c and curve.c
  dependencies: fugax_internal_dep)

cli_programs += {'fugax': {
  'sources': files('main.c', 'team_single.c', 'no_hdf5.c'), 'dependencies': [cli_dep]}}

cli_programs = {} # Delete this line once the library has fugax_eval.
