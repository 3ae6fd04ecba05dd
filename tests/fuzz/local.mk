# libFuzzer targets. They need clang and its instrumentation, which "./run fuzz" arranges.
fuzz_programs = \
	tests/fuzz/command \
	tests/fuzz/ini \
	tests/fuzz/layout \
	tests/fuzz/openvfd \
	tests/fuzz/source \
	tests/fuzz/state \
	tests/fuzz/topic
fuzz_sources = tests/fuzz/checks.c tests/fuzz/fixtures.c tests/fuzz/fuzz.h tests/fuzz/scratch.c

EXTRA_PROGRAMS += $(fuzz_programs)
CLEANFILES += $(fuzz_programs)
EXTRA_DIST += tests/fuzz/dictionaries tests/fuzz/run.sh tests/fuzz/seeds

tests_fuzz_command_SOURCES = tests/fuzz/command.c $(fuzz_sources)
tests_fuzz_command_LDADD = $(daemon_libs)
tests_fuzz_command_LDFLAGS = -fsanitize=fuzzer

tests_fuzz_ini_SOURCES = tests/fuzz/ini.c $(fuzz_sources)
tests_fuzz_ini_LDADD = $(daemon_libs)
tests_fuzz_ini_LDFLAGS = -fsanitize=fuzzer -Wl,--wrap=path_beside,--wrap=file_read

tests_fuzz_layout_SOURCES = tests/fuzz/layout.c $(fuzz_sources)
tests_fuzz_layout_LDADD = $(daemon_libs)
tests_fuzz_layout_LDFLAGS = -fsanitize=fuzzer

tests_fuzz_openvfd_SOURCES = tests/fuzz/openvfd.c $(fuzz_sources)
tests_fuzz_openvfd_LDADD = $(daemon_libs)
tests_fuzz_openvfd_LDFLAGS = -fsanitize=fuzzer

tests_fuzz_source_SOURCES = tests/fuzz/source.c $(fuzz_sources)
tests_fuzz_source_LDADD = $(daemon_libs)
tests_fuzz_source_LDFLAGS = -fsanitize=fuzzer

tests_fuzz_state_SOURCES = tests/fuzz/state.c $(fuzz_sources)
tests_fuzz_state_LDADD = $(daemon_libs)
tests_fuzz_state_LDFLAGS = -fsanitize=fuzzer

tests_fuzz_topic_SOURCES = tests/fuzz/topic.c $(fuzz_sources)
tests_fuzz_topic_LDADD = $(daemon_libs)
tests_fuzz_topic_LDFLAGS = -fsanitize=fuzzer

.PHONY: fuzzers
fuzzers: $(fuzz_programs)
