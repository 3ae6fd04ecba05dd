#!/bin/sh
# Usage: embed.sh SYMBOL [-C DIRECTORY] FILE...
# Prints C source for an array of struct embedded_file, each under its base name.
# With -C, the files are found in DIRECTORY, and keep their names as given.
set -eu

symbol=$1
shift
folders='*/'
if [ "$1" = -C ]; then
	cd "$2"
	folders=
	shift 2
fi

echo '#include "base/embedded.h"'
index=0
for file; do
	[ -r "$file" ] || { echo "$0: cannot read $file" >&2; exit 1; }
	echo "static const unsigned char data${index}[] = {"
	od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
	echo '0 };'
	index=$((index + 1))
done

echo "const struct embedded_file ${symbol}[] = {"
index=0
for file; do
	# shellcheck disable=SC2295 # it is meant as a pattern
	echo "{ \"${file##$folders}\", (const char *)data$index, sizeof(data$index) - 1 },"
	index=$((index + 1))
done
echo '{ 0 } };'
