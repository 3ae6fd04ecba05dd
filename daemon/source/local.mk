daemon_sources += \
	daemon/source/reader.c daemon/source/reader.h \
	daemon/source/sample.c daemon/source/sample.h \
	daemon/source/source.c daemon/source/source.h
