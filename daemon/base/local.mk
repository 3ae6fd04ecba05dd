daemon_sources += \
	daemon/base/alloc.c daemon/base/alloc.h \
	daemon/base/append.c daemon/base/append.h \
	daemon/base/charset.c daemon/base/charset.h \
	daemon/base/clock.c daemon/base/clock.h \
	daemon/base/clock-step.c daemon/base/clock-step.h \
	daemon/base/embedded.h \
	daemon/base/error.c daemon/base/error.h \
	daemon/base/file.c daemon/base/file.h \
	daemon/base/hash.h \
	daemon/base/histogram.c daemon/base/histogram.h \
	daemon/base/ini-key.c daemon/base/ini-key.h \
	daemon/base/job.c daemon/base/job.h \
	daemon/base/json-writer.c daemon/base/json-writer.h \
	daemon/base/json.c daemon/base/json.h \
	daemon/base/log.c daemon/base/log.h \
	daemon/base/loop.c daemon/base/loop.h \
	daemon/base/macros.h \
	daemon/base/parse.c daemon/base/parse.h \
	daemon/base/systemd.h \
	daemon/base/thread.c daemon/base/thread.h \
	daemon/base/utf8.c daemon/base/utf8.h

if WITH_SYSTEMD
daemon_sources += daemon/base/systemd.c
else
daemon_sources += daemon/base/systemd-none.c
endif

unit_sources += tests/unit/base.c
