# Each target is built twice: to replay its seeds as a test, and by tools/fuzz with libFuzzer.
fuzz_targets = {
  'csv': {
    'sources': files('csv.c', '../../src/cli/team_single.c', '../../src/cli/hdf5/absent.c'),
    'seeds': ['seeds/csv']},
  'fluid': {
    'sources': files('../fluid/fuzz_fluid.c'),
    'link_args': ['-Wl,--wrap=fgx_open_file'],
    'seeds': ['../fluid/seeds/deck', '../fluid/seeds/json']},
}
if 'fugax' not in cli_executables
  subdir_done()
endif

foreach name, target : fuzz_targets
  replay = executable('replay_' + name, 'replay.c', target['sources'],
    link_args: target.get('link_args', []), dependencies: cli_dep)
  test('fuzz-seeds-' + name, find_program('find'), suite: ['fuzz', 'sanitize'],
    workdir: meson.current_source_dir(), depends: replay,
    args: [target['seeds'], '-type', 'f', '-exec', replay.full_path(), '{}', '+'])
endforeach

if cc.get_id() == 'clang'
  fuzz_flags = ['-g', '-fsanitize=fuzzer,address,undefined', '-fno-sanitize-recover=all']
  # The readers never run the kernels, which are not instrumented.
  fuzzed = static_library('fuzzed', library_sources, cli_sources,
    c_args: fuzz_flags + ['-DFUGAX_VERSION_TEXT="fuzz"'], include_directories: private_include,
    dependencies: library_dependencies, build_by_default: false)
  foreach name, target : fuzz_targets
    executable('fuzz_' + name, target['sources'], c_args: fuzz_flags,
      link_args: fuzz_flags + target.get('link_args', []),
      link_with: [fuzzed, kernel_libraries],
      include_directories: private_include, dependencies: library_dependencies,
      build_by_default: false)
  endforeach
endif
