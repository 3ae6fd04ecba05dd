daemon_sources += \
	daemon/display/board.c daemon/display/board.h \
	daemon/display/board-json.c daemon/display/board-json.h \
	daemon/display/content.c daemon/display/content.h \
	daemon/display/date.c daemon/display/date.h \
	daemon/display/font.c daemon/display/font.h \
	daemon/display/label.c daemon/display/label.h \
	daemon/display/layout.c daemon/display/layout.h \
	daemon/display/members.c daemon/display/members.h \
	daemon/display/number.c daemon/display/number.h \
	daemon/display/playlist.c daemon/display/playlist.h \
	daemon/display/render.c daemon/display/render.h \
	daemon/display/strip.c daemon/display/strip.h \
	daemon/display/times.c daemon/display/times.h

unit_sources += tests/unit/display-fixture.c tests/unit/display-fixture.h tests/unit/font.c \
	tests/unit/playlist.c tests/unit/render.c
unit_sources += tests/unit/content.c tests/unit/number.c
