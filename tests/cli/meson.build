cli_python = find_program('python3', required: false)
if 'fugax' not in cli_executables or not cli_python.found()
  subdir_done()
endif

cli_environment = {
  'FUGAX': cli_executables['fugax'].full_path(),
  'FUGAX_SANITIZE': get_option('b_sanitize'),
  'PYTHONDONTWRITEBYTECODE': '1'}
cli_topics = ['commands', 'csv', 'grids', 'hdf5', 'inputs', 'limits', 'output_file', 'stored',
  'terminal']
cli_tested = [cli_executables['fugax']]

mpirun = find_program('mpirun', required: false)
if 'fugax-mpi' in cli_executables and mpirun.found()
  cli_environment += {
    'FUGAX_MPI': cli_executables['fugax-mpi'].full_path(), 'MPIRUN': mpirun.full_path()}
  cli_topics += 'mpi'
  cli_tested += cli_executables['fugax-mpi']
endif

foreach topic : cli_topics
  test('cli-' + topic, cli_python, args: files('run.py', 'test_@0@.py'.format(topic)),
    env: cli_environment, depends: cli_tested, suite: ['cli', 'sanitize'], timeout: 600)
endforeach
