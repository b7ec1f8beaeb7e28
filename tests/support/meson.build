test_include = include_directories('..')

# The seeded generator alone, for programs that do not use Check.
random_dep = declare_dependency(
  link_with: static_library('test_random', 'random.c'),
  include_directories: test_include, dependencies: libm)

data_flag = '-DTEST_DATA="@0@"'.format(test_data)

check_main_dep = declare_dependency(
  link_with: static_library('test_support', 'batch.c', 'main.c', 'support.c', 'table.c',
    c_args: data_flag, include_directories: public_include, dependencies: check),
  compile_args: data_flag,
  dependencies: [check, random_dep, fugax_internal_dep])
