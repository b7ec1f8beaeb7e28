if examples.keys().length() == 0
  subdir_done()
endif

# These only have to run. tests/install builds them against an installation and checks their numbers.
foreach name, example : examples
  test('example-' + name, example,
    args: name == 'flood' ? ['examples/fluids/oil.json'] : [],
    workdir: meson.project_source_root(), suite: 'sanitize', timeout: 600)
endforeach

check_programs += {
  'name': 'flood',
  'sources': files('flood.c') + flood_sources,
  'dependencies': declare_dependency(include_directories: flood_include),
  'c_args': '-DOIL="@0@"'.format(meson.project_source_root() / 'examples/fluids/oil.json'),
}
