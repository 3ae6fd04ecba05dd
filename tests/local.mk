TESTS = tests/unit/runner

if HAVE_CHECK
check_PROGRAMS += tests/unit/runner
tests_unit_runner_SOURCES = tests/unit/runner.c tests/unit/runner.h $(unit_sources)
tests_unit_runner_CFLAGS = $(AM_CFLAGS) $(CHECK_CFLAGS)
# See tests/unit/node-fixture.h.
tests_unit_runner_LDFLAGS = -Wl,--wrap=moment_now,--wrap=monotonic_ns,--wrap=timerfd_create \
	-Wl,--wrap=job_start,--wrap=fsync,--wrap=rename
tests_unit_runner_LDADD = $(daemon_libs) $(CHECK_LIBS)
endif

EXTRA_DIST += tests/conftest.py tests/full tests/pytest.ini tests/system

.PHONY: test-programs
test-programs: $(check_PROGRAMS)
