# One non-recursive build. Each directory lists its own files in a local.mk.

AM_CPPFLAGS = -D_GNU_SOURCE -DSYSCONFDIR='"$(sysconfdir)"' -I$(srcdir)/daemon \
	$(DAEMON_CFLAGS) $(SYSTEMD_CFLAGS)
AM_CFLAGS = -std=c11 -pthread -Wall -Wextra -Wshadow -Wformat=2 -Wundef -Wvla -Wwrite-strings \
	-Wstrict-prototypes -Wmissing-prototypes -Wpointer-arith $(WERROR)
ARFLAGS = cr

EMBED = $(MKDIR_P) $(@D) && $(SHELL) $(srcdir)/build-aux/embed.sh

bin_PROGRAMS =
check_PROGRAMS =
EXTRA_PROGRAMS =
dist_man_MANS =
CLEANFILES = $(generated_sources)
EXTRA_DIST = CONTRIBUTING.md LICENSE README.md autogen.sh build-aux/embed.sh docs run \
	build-aux/install-package.sh build-aux/package.sh build-aux/packaging.sh

# Everything but main(), so that the unit tests and the fuzzers link the very same objects.
noinst_LIBRARIES = daemon/libpaneld.a
daemon_libpaneld_a_SOURCES = $(daemon_sources)
nodist_daemon_libpaneld_a_SOURCES = $(generated_sources)
daemon_libs = daemon/libpaneld.a $(DAEMON_LIBS) $(SYSTEMD_LIBS)
daemon_sources =
generated_sources =
unit_sources =

include daemon/base/local.mk
include daemon/bus/local.mk
include daemon/chip/local.mk
include daemon/config/local.mk
include daemon/display/local.mk
include daemon/http/local.mk
include daemon/machine/local.mk
include daemon/mqtt/local.mk
include daemon/panel/local.mk
include daemon/refresh/local.mk
include daemon/source/local.mk
include daemon/state/local.mk
include daemon/local.mk
include clients/local.mk
include clients/setup/local.mk
include config/local.mk
include systemd/local.mk
include tools/local.mk
include web/local.mk
include tests/local.mk
include tests/fuzz/local.mk
include tests/bench/local.mk
include tests/rig/local.mk

dist-hook:
	find $(distdir) \( -name __pycache__ -o -name node_modules -o -name .deps \
		-o -name .dirstamp -o -name '*.o' \) -prune -exec rm -rf {} +
