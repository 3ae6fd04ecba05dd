#!/usr/bin/env bash
# Compiles all of the source against musl, with warnings as errors, and runs unit tests on musl.
# It builds in build/musl, so a second run compiles only what has changed.
#
# Debian has no musl builds of the libraries. The few that those tests call are linked from their
# static glibc builds, with the help of glibc.c. Calls to the others are left unresolved.
set -euo pipefail
here=$(dirname "$(realpath "$0")")
sources=$(realpath "$here/../../..")
triplet=$(gcc -print-multiarch)
# These lean most on the C library: clocks, numbers, encodings, files and lists.
suites=(base config_syntax link playlist render store)

# Every header on this machine that is not glibc's own.
link_library_headers() {
	local path glibc

	glibc=$(dpkg-query --listfiles "libc6-dev:$(dpkg --print-architecture)")
	mkdir -p include
	for path in /usr/include/* /usr/include/"$triplet"/*; do
		[[ $glibc$'\n' == *"$path"$'\n'* ]] || ln -sfn "$path" "include/${path##*/}"
	done
}

[[ -f $sources/configure ]] || (cd "$sources" && ./autogen.sh)
mkdir -p "$sources/build/musl"
cd "$sources/build/musl"
export PKG_CONFIG_SYSTEM_INCLUDE_PATH=/usr/include:/usr/include/$triplet
if [[ ! -f Makefile ]]; then
	link_library_headers
	"$sources/configure" --quiet --enable-werror CC=musl-gcc CFLAGS=-O0 CPPFLAGS='-idirafter include'
fi

musl-gcc -D_GNU_SOURCE -c "$here/glibc.c"
libraries=$(echo /usr/lib/"$triplet"/lib{check_pic,subunit,json-c,utf8proc}.a)
make -s -k -j"$(nproc)" all tests/unit/runner \
	LDFLAGS='-static -Wl,--unresolved-symbols=ignore-all glibc.o' \
	DAEMON_LIBS="$libraries" CLIENT_LIBS="$libraries" CHECK_LIBS= SYSTEMD_LIBS=
for suite in "${suites[@]}"; do
	CK_RUN_SUITE=$suite srcdir=$sources tests/unit/runner | tee report
	grep -q 'Checks: [1-9]' report || { echo "There is no suite called $suite." >&2 && exit 1; }
done
