# "panelctl setup" runs this program.
bin_PROGRAMS += clients/panelctl-setup
clients_panelctl_setup_SOURCES = \
	clients/local-daemon.c clients/member.c clients/options.c clients/output.c \
	clients/setup/box.c clients/setup/box.h \
	clients/setup/broker.c clients/setup/broker.h \
	clients/setup/diagram.c clients/setup/diagram.h \
	clients/setup/dialog.c clients/setup/dialog.h \
	clients/setup/edits.c clients/setup/edits.h \
	clients/setup/files.c clients/setup/files.h \
	clients/setup/guard.c clients/setup/guard.h \
	clients/setup/header.c clients/setup/header.h \
	clients/setup/hookup.c clients/setup/hookup.h \
	clients/setup/lamp.c clients/setup/lamp.h \
	clients/setup/leave.c clients/setup/leave.h \
	clients/setup/loan.c clients/setup/loan.h \
	clients/setup/login.c clients/setup/login.h \
	clients/setup/main.c \
	clients/setup/modules.c clients/setup/modules.h \
	clients/setup/orders.c clients/setup/orders.h \
	clients/setup/panels.c clients/setup/panels.h \
	clients/setup/places.c clients/setup/places.h \
	clients/setup/rivals.c clients/setup/rivals.h \
	clients/setup/running.c clients/setup/running.h \
	clients/setup/site.c clients/setup/site.h \
	clients/setup/sketch.c clients/setup/sketch.h \
	clients/setup/summary.c clients/setup/summary.h \
	clients/setup/trial.c clients/setup/trial.h \
	clients/setup/web.c clients/setup/web.h \
	clients/setup/wires.c clients/setup/wires.h \
	clients/setup/wizard.c clients/setup/wizard.h
clients_panelctl_setup_CFLAGS = $(AM_CFLAGS) $(CLIENT_CFLAGS)
clients_panelctl_setup_LDADD = $(daemon_libs) $(CLIENT_LIBS)

dist_man_MANS += docs/man/panelctl-setup.1
