#!/usr/bin/env bash
# Usage: lint.sh BUILD_DIR [FILE...]
# The checks behind "./run lint": on the files named, or on the whole project.
set -euo pipefail
build=$1
shift

if (($#)); then
	files=("$@")
else
	mapfile -t files < <(git ls-files --cached --others --exclude-standard)
fi

# check PATTERN COMMAND...: runs the command on the files that match, if any.
check() {
	local pattern=$1 matches
	shift
	mapfile -t matches < <(printf '%s\n' "${files[@]}" | grep -E "$pattern")
	((${#matches[@]} == 0)) || "$@" "${matches[@]}"
}

tidy() {
	local flags skipped=v2

	# Only the installed libgpiod's file can be compiled; kernel modules need a kernel's headers.
	! pkg-config --atleast-version 2 libgpiod || skipped=v1
	read -ra flags < <(pkg-config --cflags json-c libgpiod libutf8proc check libcurl |
		sed 's/-I/-isystem /g')
	printf '%s\n' "$@" | { grep -Ev "gpiod-$skipped\.c$|/module/" || true; } |
		xargs -r -P "$(nproc)" -I{} clang-tidy --quiet {} -- -std=c11 -D_GNU_SOURCE \
			-DPACKAGE_VERSION='"0"' -DSYSCONFDIR='"/etc"' -Idaemon "${flags[@]}" \
			-fno-caret-diagnostics
}

ruff() {
	local venv=$build/ruff

	if [[ ! -x $venv/bin/ruff ]]; then
		/usr/bin/python3 -m venv "$venv"
		"$venv/bin/pip" install --quiet ruff==0.8.6
	fi
	"$venv/bin/ruff" check --quiet --no-cache "$@"
	"$venv/bin/ruff" format --quiet --no-cache --diff "$@"
}

web() {
	web/lint.sh "$build"
}

check '\.[ch]$' clang-format --dry-run --Werror
check '\.(sh|bash)$|(^|/)run$|^debian/.*(inst|rm)$' shellcheck
check '\.py$' ruff
check '^web/|^tests/full/browser/.*\.js$' web
check '\.c$' tidy
echo 'lint: clean'
