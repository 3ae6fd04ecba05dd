daemon_sources += \
	daemon/machine/box.c daemon/machine/box.h \
	daemon/machine/devicetree.c daemon/machine/devicetree.h \
	daemon/machine/interface.c daemon/machine/interface.h \
	daemon/machine/pin-group.c daemon/machine/pin-group.h \
	daemon/machine/pin-name.c daemon/machine/pin-name.h \
	daemon/machine/pin-user.c daemon/machine/pin-user.h \
	daemon/machine/realtime.c daemon/machine/realtime.h \
	daemon/machine/serial-ports.c daemon/machine/serial-ports.h \
	daemon/machine/sysfs.c daemon/machine/sysfs.h
