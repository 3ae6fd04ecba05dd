bin_PROGRAMS += daemon/paneld
daemon_paneld_SOURCES = daemon/main.c daemon/service.c daemon/service.h \
	daemon/supervisor.c daemon/supervisor.h
daemon_paneld_LDADD = $(daemon_libs)

EXTRA_DIST += daemon/compat/sys/queue.h
