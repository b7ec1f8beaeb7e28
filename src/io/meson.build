library_sources += files('decode.c', 'number.c')
