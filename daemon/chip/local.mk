daemon_sources += \
	daemon/chip/chip.c daemon/chip/chip.h \
	daemon/chip/describe.c daemon/chip/describe.h \
	daemon/chip/ht16k33.c \
	daemon/chip/keys.c daemon/chip/keys.h \
	daemon/chip/max7219.c \
	daemon/chip/model.c daemon/chip/model.h \
	daemon/chip/picture.c daemon/chip/picture.h \
	daemon/chip/planner.c daemon/chip/planner.h \
	daemon/chip/protocol.c daemon/chip/protocol.h \
	daemon/chip/shadow.c daemon/chip/shadow.h \
	daemon/chip/table.c \
	daemon/chip/tm1628.c \
	daemon/chip/tm1650.c \
	daemon/chip/tm1652.c

unit_sources += \
	tests/unit/chip.c \
	tests/unit/picture.c \
	tests/unit/planner.c \
	tests/unit/shadow.c \
	tests/unit/hardware-docs.c \
	tests/unit/chips.h
