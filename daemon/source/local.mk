daemon_sources += \
	daemon/source/extract.c daemon/source/extract.h \
	daemon/source/field.c daemon/source/field.h \
	daemon/source/number.c daemon/source/number.h \
	daemon/source/pattern.c daemon/source/pattern.h \
	daemon/source/reader.c daemon/source/reader.h \
	daemon/source/reading.h \
	daemon/source/sample.c daemon/source/sample.h \
	daemon/source/source.c daemon/source/source.h \
	daemon/source/system.c daemon/source/system.h \
	daemon/source/unit.c daemon/source/unit.h

unit_sources += tests/unit/extract.c tests/unit/system.c
