# For "./run generate", and for the test that its output is up to date.
check_PROGRAMS += tools/tables
tools_tables_SOURCES = tools/tables.c
tools_tables_LDADD = $(daemon_libs)

EXTRA_DIST += tools/generate.py tools/key_reference.py
