foreach name : ['derivatives', 'labels', 'properties', 'solubility', 'warm']
  check_programs += {'name': 'flash_' + name, 'sources': files(name + '.c'), 'each_isa': true}
endforeach

audit_dep = declare_dependency(
  link_with: static_library('test_audit', 'audit.c', 'fugacity.c', 'names.c', 'search.c',
    include_directories: [test_include, public_include], dependencies: [check, double_model_dep]),
  dependencies: double_model_dep)

foreach name : ['equilibrium', 'given', 'published', 'verdicts']
  check_programs += {'name': 'flash_' + name, 'sources': files(name + '.c'),
    'dependencies': audit_dep, 'each_isa': true}
endforeach

check_programs += {'name': 'flash_stress', 'sources': files('stress.c', 'hard_cells.c'),
  'c_args': openmp.found() ? [] : ['-Wno-unknown-pragmas'],
  'suite': 'slow', 'dependencies': audit_dep, 'each_isa': true}
