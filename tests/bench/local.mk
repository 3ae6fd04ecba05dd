bench_programs = tests/bench/flood tests/bench/libraries tests/bench/poller

EXTRA_PROGRAMS += $(bench_programs)
CLEANFILES += $(bench_programs)
EXTRA_DIST += \
	tests/bench/__init__.py \
	tests/bench/__main__.py \
	tests/bench/bus.py \
	tests/bench/deadlines.py \
	tests/bench/footprint.py \
	tests/bench/hookups.py \
	tests/bench/keys.py \
	tests/bench/lab.py \
	tests/bench/latency.py \
	tests/bench/lcdd.py \
	tests/bench/packages \
	tests/bench/peers.py \
	tests/bench/senders.py \
	tests/bench/sensor.py \
	tests/bench/throughput.py \
	tests/bench/topics.py \
	tests/bench/wire.py

tests_bench_flood_SOURCES = tests/bench/flood.c
tests_bench_flood_LDADD = daemon/libpaneld.a

tests_bench_poller_SOURCES = tests/bench/poller.c
tests_bench_poller_LDADD = daemon/libpaneld.a

# Every library that the daemon loads, whether this program calls it or not.
tests_bench_libraries_SOURCES = tests/bench/libraries.c
tests_bench_libraries_LDFLAGS = -Wl,--no-as-needed
tests_bench_libraries_LDADD = $(DAEMON_LIBS) $(SYSTEMD_LIBS)

.PHONY: bench-programs
bench-programs: $(bench_programs)
