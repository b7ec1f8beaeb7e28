library_sources += files('buffer.c', 'decode.c', 'number.c', 'spelling.c')
