rig_sources = \
	$(srcdir)/tests/rig/device/host.c \
	$(srcdir)/tests/rig/device/i2c-dev.c \
	$(srcdir)/tests/rig/device/preload.c \
	$(srcdir)/tests/rig/device/spidev.c \
	$(srcdir)/tests/rig/device/uapi.c \
	$(srcdir)/tests/rig/device/wires.c \
	$(srcdir)/tests/rig/device/world.c \
	$(srcdir)/tests/rig/model/datasheets.c \
	$(srcdir)/tests/rig/model/ht16k33.c \
	$(srcdir)/tests/rig/model/max7219.c \
	$(srcdir)/tests/rig/model/model.c \
	$(srcdir)/tests/rig/model/three-wire.c \
	$(srcdir)/tests/rig/model/two-wire.c

# Compiled as it is linked, to keep the user's CFLAGS out: Python loads this library too, and
# could not if it were built with a sanitizer.
link_preload = $(CC) $(AM_CFLAGS) -D_GNU_SOURCE -U_FORTIFY_SOURCE -O2 -g -fPIC -fvisibility=hidden \
	-shared -o $@
check_PROGRAMS += tests/rig/device.so tests/rig/machine.so
tests_rig_device_so_SOURCES =
tests_rig_device_so_DEPENDENCIES = $(rig_sources) tests/rig/device/interpose.h \
	tests/rig/device/world.h tests/rig/model/model.h
tests_rig_device_so_LINK = $(link_preload) $(rig_sources)
tests_rig_machine_so_SOURCES =
tests_rig_machine_so_DEPENDENCIES = tests/rig/machine/preload.c tests/rig/device/interpose.h
tests_rig_machine_so_LINK = $(link_preload) $(srcdir)/tests/rig/machine/preload.c

EXTRA_DIST += tests/rig/device tests/rig/machine tests/rig/model $(srcdir)/tests/rig/*.py
