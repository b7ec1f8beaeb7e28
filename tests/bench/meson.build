bench_python = find_program('python3', required: false)
if bench_python.found()
  test('bench-driver', bench_python, args: files('test_driver.py'),
    env: {'PYTHONPATH': meson.project_source_root()})
endif
