bin_PROGRAMS += clients/panelctl
clients_panelctl_SOURCES = \
	clients/address.c clients/address.h \
	clients/commands.h \
	clients/content.c \
	clients/draw.c clients/draw.h \
	clients/keys.c \
	clients/local-daemon.c clients/local-daemon.h \
	clients/main.c \
	clients/member.c clients/member.h \
	clients/options.c clients/options.h \
	clients/output.c clients/output.h \
	clients/report.c \
	clients/session.c clients/session.h \
	clients/settings.c \
	clients/setup.c \
	clients/stream.c clients/stream.h \
	clients/test.c \
	clients/token.c clients/token.h \
	clients/watch.c
clients_panelctl_CFLAGS = $(AM_CFLAGS) $(CLIENT_CFLAGS)
# The archive gives the helpers of base/, the table of content and the INI reader.
clients_panelctl_LDADD = daemon/libpaneld.a $(CLIENT_LIBS)

dist_man_MANS += docs/man/panelctl.1

bashcompletiondir = $(datadir)/bash-completion/completions
dist_bashcompletion_DATA = clients/completion/panelctl.bash

EXTRA_DIST += clients/examples
