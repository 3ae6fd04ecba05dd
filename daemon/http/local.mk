daemon_sources += \
	daemon/http/access.c daemon/http/access.h \
	daemon/http/assets.c daemon/http/assets.h \
	daemon/http/body.c daemon/http/body.h \
	daemon/http/clients.c daemon/http/clients.h \
	daemon/http/events.c daemon/http/events.h \
	daemon/http/http.c daemon/http/http.h \
	daemon/http/listener.c daemon/http/listener.h \
	daemon/http/metrics.c daemon/http/metrics.h \
	daemon/http/origins.c daemon/http/origins.h \
	daemon/http/reply.c daemon/http/reply.h \
	daemon/http/routes.c daemon/http/routes.h \
	daemon/http/server.c daemon/http/server.h \
	daemon/http/target.c daemon/http/target.h

unit_sources += tests/unit/access.c
generated_sources += daemon/http/openapi-files.c daemon/http/web-files.c
EXTRA_DIST += daemon/http/openapi.json

daemon/http/openapi-files.c: daemon/http/openapi.json build-aux/embed.sh
	$(AM_V_GEN)$(EMBED) openapi_files $(srcdir)/daemon/http/openapi.json >$@.tmp && mv $@.tmp $@

daemon/http/web-files.c: $(web_assets) build-aux/embed.sh Makefile
	$(AM_V_GEN)$(EMBED) web_files -C $(srcdir)/web $(web_assets:web/%=%) >$@.tmp && mv $@.tmp $@
