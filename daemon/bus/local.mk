daemon_sources += \
	daemon/bus/advice.c daemon/bus/advice.h \
	daemon/bus/chain.c daemon/bus/chain.h \
	daemon/bus/claim.c daemon/bus/claim.h \
	daemon/bus/delay.c daemon/bus/delay.h \
	daemon/bus/gpio.h \
	daemon/bus/i2c.c \
	daemon/bus/i2c-adapter.c daemon/bus/i2c-adapter.h \
	daemon/bus/line.c daemon/bus/line.h \
	daemon/bus/link-config.h \
	daemon/bus/pins.c daemon/bus/pins.h \
	daemon/bus/port.c daemon/bus/port.h \
	daemon/bus/rise.c daemon/bus/rise.h \
	daemon/bus/serial.c \
	daemon/bus/simulated.c \
	daemon/bus/spi.c \
	daemon/bus/three-wire.c \
	daemon/bus/two-wire.c \
	daemon/bus/wiring.c daemon/bus/wiring.h \
	daemon/bus/wiring-keys.c daemon/bus/wiring-keys.h

if GPIOD_V2
daemon_sources += daemon/bus/gpiod-v2.c
else
daemon_sources += daemon/bus/gpiod-v1.c
endif

unit_sources += \
	tests/unit/wiring.c
