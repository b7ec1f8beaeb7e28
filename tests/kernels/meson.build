# These reach into the kernels, so they are compiled as the kernels are.
foreach name : ['cholesky', 'elementary', 'fractions', 'layouts', 'pool']
  foreach isa, flags : instruction_sets
    check_programs += {'name': 'kernels_@0@_@1@'.format(name, isa), 'sources': files(name + '.c'),
      'c_args': flags, 'isa': isa,
      'dependencies': [declare_dependency(include_directories: private_include), kernel_dependencies]}
  endforeach
endforeach
