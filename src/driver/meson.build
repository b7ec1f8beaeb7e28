library_sources += files('isa.c')
