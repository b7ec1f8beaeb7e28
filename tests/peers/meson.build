check_programs += {'name': 'peers', 'sources': files('peers.c')}
check_programs += {'name': 'peers_coolprop', 'sources': files('coolprop.c')}
