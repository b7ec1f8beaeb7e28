if get_option('tests').disabled()
  subdir_done()
endif

check = dependency('check', required: get_option('tests'))
if not check.found()
  subdir_done()
endif

test_data = meson.current_source_dir() / 'data'
subdir('support')

test('demo', executable('demo', '../tools/demo.c', dependencies: fugax_dep),
  args: test_data / 'fluids' / 'y8.json', timeout: 600)

# An area adds its Check programs to this list, as dictionaries with these keys:
#   name, sources
#   dependencies   optional; beyond Check, the support library and the static libfugax
#   c_args, link_args   optional
#   each_isa       optional; true runs the program once for each instruction set
#   isa            optional; the one instruction set that it is compiled for
#   suite          optional; 'slow' keeps it out of the sanitizers' run
check_programs = []

fs = import('fs')
foreach area : ['reference', 'kernels', 'fluid', 'eval', 'flash', 'boundary', 'simulators',
    'robustness', 'cli', 'fuzz', 'examples', 'install', 'python', 'peers', 'bench']
  if fs.is_file(area / 'meson.build')
    subdir(area)
  endif
endforeach

foreach program : check_programs
  name = program['name']
  runner = executable('test_' + name, program['sources'],
    c_args: program.get('c_args', []),
    link_args: program.get('link_args', []),
    dependencies: [check_main_dep, program.get('dependencies', [])])
  suite = program.get('suite', 'check')
  if program.get('each_isa', false)
    foreach isa : ['portable', 'avx2', 'avx512']
      test(name + '-' + isa, runner, args: isa, suite: [suite, isa], timeout: 600)
    endforeach
  elif 'isa' in program
    test(name, runner, args: program['isa'], suite: [suite, program['isa']], timeout: 600)
  else
    test(name, runner, suite: suite, timeout: 600)
  endif
endforeach
