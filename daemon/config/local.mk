daemon_sources += \
	daemon/config/address.c daemon/config/address.h \
	daemon/config/board/box.c daemon/config/board/box.h \
	daemon/config/board/build.c daemon/config/board/build.h \
	daemon/config/board/builtin.c daemon/config/board/builtin.h \
	daemon/config/board/catalog.c daemon/config/board/catalog.h \
	daemon/config/board/draft.c daemon/config/board/draft.h \
	daemon/config/board/keys.c daemon/config/board/keys.h \
	daemon/config/board/leds.c daemon/config/board/leds.h \
	daemon/config/board/pinout.c daemon/config/board/pinout.h \
	daemon/config/config.c daemon/config/config.h \
	daemon/config/daemon.c daemon/config/daemon.h \
	daemon/config/document.c daemon/config/document.h \
	daemon/config/network.c daemon/config/network.h \
	daemon/config/openvfd/display.c daemon/config/openvfd/display.h \
	daemon/config/openvfd/file.c daemon/config/openvfd/file.h \
	daemon/config/openvfd/import.c daemon/config/openvfd/import.h \
	daemon/config/pages-icons.c daemon/config/pages-icons.h \
	daemon/config/panel.c daemon/config/panel.h \
	daemon/config/problems.c daemon/config/problems.h \
	daemon/config/readable.c daemon/config/readable.h \
	daemon/config/reader.c daemon/config/reader.h \
	daemon/config/secret.c daemon/config/secret.h \
	daemon/config/section.c daemon/config/section.h \
	daemon/config/source.c daemon/config/source.h daemon/config/source-config.h \
	daemon/config/textfile.c daemon/config/textfile.h \
	daemon/config/value.c daemon/config/value.h \
	daemon/config/vocabulary.c daemon/config/vocabulary.h

generated_sources += daemon/config/board-files.c daemon/config/demo-files.c

daemon/config/board-files.c: $(board_files) config/local.mk build-aux/embed.sh
	$(AM_V_GEN)$(EMBED) board_files $$(printf '$(srcdir)/%s ' $(board_files)) >$@.tmp
	$(AM_V_at)mv $@.tmp $@

daemon/config/demo-files.c: config/demo.ini build-aux/embed.sh
	$(AM_V_GEN)$(EMBED) demo_files $(srcdir)/config/demo.ini >$@.tmp
	$(AM_V_at)mv $@.tmp $@

unit_sources += \
	tests/unit/config-board.c \
	tests/unit/config-builtin.c \
	tests/unit/config-docs.c \
	tests/unit/config-network.c \
	tests/unit/config-openvfd.c \
	tests/unit/config-panel.c \
	tests/unit/config-support.c tests/unit/config-support.h \
	tests/unit/config-syntax.c
