daemon_sources += \
	daemon/panel/change.c daemon/panel/change.h \
	daemon/panel/command.c daemon/panel/command.h \
	daemon/panel/followers.c daemon/panel/followers.h \
	daemon/panel/gesture.c daemon/panel/gesture.h \
	daemon/panel/host.h \
	daemon/panel/icon.h \
	daemon/panel/keypad.c daemon/panel/keypad.h \
	daemon/panel/node.c daemon/panel/node.h \
	daemon/panel/panel.c daemon/panel/panel.h \
	daemon/panel/settings.c daemon/panel/settings.h \
	daemon/panel/view.c daemon/panel/view.h \
	daemon/panel/warnings.c daemon/panel/warnings.h

unit_sources += tests/unit/gesture.c tests/unit/histories.c tests/unit/settings.c \
	tests/unit/node-fixture.c tests/unit/node-fixture.h
