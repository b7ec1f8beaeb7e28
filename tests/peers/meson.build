check_programs += {'name': 'peers', 'sources': files('peers.c')}
