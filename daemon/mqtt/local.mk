daemon_sources += \
	daemon/mqtt/announcer.c daemon/mqtt/announcer.h \
	daemon/mqtt/client.c daemon/mqtt/client.h \
	daemon/mqtt/commands.c daemon/mqtt/commands.h \
	daemon/mqtt/connection.c daemon/mqtt/connection.h \
	daemon/mqtt/dial.c daemon/mqtt/dial.h \
	daemon/mqtt/discovery.c daemon/mqtt/discovery.h \
	daemon/mqtt/filter.c daemon/mqtt/filter.h \
	daemon/mqtt/mqtt.c daemon/mqtt/mqtt.h \
	daemon/mqtt/page-menu.c daemon/mqtt/page-menu.h \
	daemon/mqtt/random.c daemon/mqtt/random.h \
	daemon/mqtt/receipts.c daemon/mqtt/receipts.h \
	daemon/mqtt/refusal.c daemon/mqtt/refusal.h \
	daemon/mqtt/roster.c daemon/mqtt/roster.h \
	daemon/mqtt/settings.c daemon/mqtt/settings.h \
	daemon/mqtt/states.c daemon/mqtt/states.h \
	daemon/mqtt/subscriptions.c daemon/mqtt/subscriptions.h \
	daemon/mqtt/topic.c daemon/mqtt/topic.h \
	daemon/mqtt/web-link.c daemon/mqtt/web-link.h

unit_sources += tests/unit/mqtt.c tests/unit/page-menu.c tests/unit/web-link.c
