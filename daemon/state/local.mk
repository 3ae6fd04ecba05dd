daemon_sources += \
	daemon/state/archive.c daemon/state/archive.h \
	daemon/state/entry.c daemon/state/entry.h \
	daemon/state/retained.c daemon/state/retained.h \
	daemon/state/store.c daemon/state/store.h

unit_sources += tests/unit/archive.c tests/unit/store.c
