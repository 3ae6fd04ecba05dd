# For "./run generate", and for the test that its output is up to date.
check_PROGRAMS += tools/tables
tools_tables_SOURCES = tools/tables.c
tools_tables_LDADD = $(daemon_libs)

EXTRA_DIST += tools/content_reference.py tools/content_schemas.py tools/generate.py \
	tools/key_reference.py
