library_sources += files('dispatch.c', 'isa.c', 'outputs.c', 'request.c', 'threads.c')
