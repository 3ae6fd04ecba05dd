daemon_sources += \
	daemon/refresh/channel.c daemon/refresh/channel.h \
	daemon/refresh/debounce.c daemon/refresh/debounce.h \
	daemon/refresh/link.c daemon/refresh/link.h daemon/refresh/link-private.h \
	daemon/refresh/links.c \
	daemon/refresh/mailbox.c daemon/refresh/mailbox.h \
	daemon/refresh/scheduler.c daemon/refresh/scheduler.h \
	daemon/refresh/sync.c daemon/refresh/sync.h \
	daemon/refresh/trace.c daemon/refresh/trace.h \
	daemon/refresh/worker.c daemon/refresh/worker.h

unit_sources += \
	tests/unit/debounce.c \
	tests/unit/link.c \
	tests/unit/scheduler.c
