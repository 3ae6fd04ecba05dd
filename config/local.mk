# Compiled in. They are installed only as a starting point for boards of your own.
board_files = \
	config/boards/a95x-f2.ini \
	config/boards/adafruit-14seg.ini \
	config/boards/adafruit-7seg-large.ini \
	config/boards/adafruit-7seg.ini \
	config/boards/h96-max.ini \
	config/boards/jy-lkm1638.ini \
	config/boards/led-and-key.ini \
	config/boards/max7219-8digit.ini \
	config/boards/qyf-tm1638-swapped.ini \
	config/boards/qyf-tm1638.ini \
	config/boards/sparkfun-alphanumeric.ini \
	config/boards/t95m.ini \
	config/boards/tanix-tx3-mini.ini \
	config/boards/tanix-tx6.ini \
	config/boards/tm1637-6digit.ini \
	config/boards/tm1637-clock.ini \
	config/boards/tm1637-decimal.ini \
	config/boards/weact-tm1652.ini \
	config/boards/x96-max.ini

boardsdir = $(pkgdatadir)/boards
dist_boards_DATA = $(board_files)
dist_pkgdata_DATA = config/paneld.ini
dist_man_MANS += docs/man/paneld.ini.5
EXTRA_DIST += config/demo.ini

# A paneld.ini that is there already is the user's: never replace it, nor remove it once edited.
installed_ini = $(DESTDIR)$(sysconfdir)/paneld/paneld.ini

.PHONY: install-ini uninstall-ini
install-data-local: install-ini
uninstall-local: uninstall-ini

install-ini:
	$(MKDIR_P) '$(DESTDIR)$(sysconfdir)/paneld/conf.d'
	test -e '$(installed_ini)' || test -L '$(installed_ini)' || \
		$(INSTALL_DATA) $(srcdir)/config/paneld.ini '$(installed_ini)'

uninstall-ini:
	if cmp -s $(srcdir)/config/paneld.ini '$(installed_ini)'; then rm -f '$(installed_ini)'; fi
