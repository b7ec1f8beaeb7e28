if add_languages('cpp', native: false, required: false)
  check_programs += {'name': 'opm', 'sources': files('opm.cpp')}
endif
