if not get_option('benchmarks').enabled()
  subdir_done()
endif

add_languages('cpp', native: false)
cpp = meson.get_compiler('cpp')
bench_dependencies = [fugax_dep, libm, dependency('jansson'), dependency('benchmark'),
  cc.find_library('dl', required: false)]

probe_flags = {'portable': []}
if host_machine.cpu_family() == 'x86_64'
  probe_flags += {'avx2': ['-mavx2', '-mfma'], 'avx512': ['-mavx512f', '-mavx512dq']}
endif
probes = []
foreach isa, flags : probe_flags
  probes += static_library('probes_' + isa, 'machine/probes.c',
    c_args: flags + ['-DPROBES=@0@_probes'.format(isa), '-ffp-contract=fast'],
    dependencies: bench_dependencies)
endforeach

executable('fugax-bench',
  'main.c', 'run.c', 'timer.cpp', 'call.c', 'channel.c', 'fluids.c', 'states.c',
  'cases/boundary.c', 'cases/eval.c', 'cases/flash.c', 'cases/given.c', 'cases/growth.c',
  'cases/limits.c', 'cases/models.c', 'cases/phases.c', 'cases/python.c',
  'machine/moves.c', 'machine/trace.c',
  'peers/answers.c', 'peers/comparison.c', 'peers/darts.c', 'peers/thermopack.c',
  'peers/thermopack_given.c',
  c_args: ['-D_GNU_SOURCE', '-DCOMPILER="@0@ @1@"'.format(cc.get_id(), cc.version())],
  link_with: probes,
  dependencies: bench_dependencies)

# OPM fixes the number of components when it is compiled. tools/bench builds the modules it needs.
if cpp.has_header('opm/material/constraintsolvers/PTFlash.hpp')
  # The two warnings are of OPM's headers, once inlined.
  opm_flags = cpp.get_supported_arguments('-DNDEBUG', '-O3', '-march=native', '-fno-math-errno',
    '-fno-semantic-interposition', '-Wno-array-bounds', '-Wno-maybe-uninitialized')
  foreach count : get_option('opm_components')
    shared_module('opm' + count, 'peers/opm.cpp',
      name_prefix: '',
      cpp_args: ['-DCOMPONENTS=' + count, opm_flags],
      dependencies: cpp.find_library('dunecommon'),
      build_by_default: false)
  endforeach
endif
