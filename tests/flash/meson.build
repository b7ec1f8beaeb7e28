foreach name : ['properties', 'solubility', 'warm']
  check_programs += {'name': 'flash_' + name, 'sources': files(name + '.c'), 'each_isa': true}
endforeach

if reference_dep.found()
  foreach name : ['equilibrium', 'stress']
    check_programs += {'name': 'flash_' + name,
      'sources': files(name + '.c', 'audit.c', 'fugacity.c'),
      'c_args': openmp.found() ? [] : ['-Wno-unknown-pragmas'],
      'suite': name == 'stress' ? 'slow' : 'check',
      'dependencies': reference_dep, 'each_isa': true}
  endforeach
endif
