# shellcheck shell=bash
# What package.sh and install.sh share. Both run at the top of the source tree.

die() {
	printf '%s\n' "$@" >&2
	exit 1
}

# copy_sources FOLDER: building a package writes into its tree, so that is done in a copy.
copy_sources() {
	[[ -d debian ]] || die 'A release tarball has no debian/ folder. Use a clone.'
	# make would take what an earlier build has left beside the sources for its own work.
	[[ ! -f config.status ]] ||
		die 'This tree is configured in place. Run "make distclean", then try again.'
	mkdir -p "$1"
	tar -c --exclude={./build,./.git,autom4te.cache,node_modules,'*.[oa]'} . |
		tar -x --no-same-owner -C "$1"
}

# Reads make's output, and says how much of the source has been compiled.
show_progress() {
	local line total compiled=0 tenths shown=0

	total=$(find daemon clients -name '*.c' | wc -l)
	while IFS= read -r line; do
		[[ $line == '  CC '* ]] || continue
		tenths=$((++compiled * 10 / total))
		if ((tenths > shown && tenths < 10)); then
			printf ' %d0%%' "$tenths"
			shown=$tenths
		fi
	done
}

# step TITLE LOG COMMAND...: shows the progress of a long command, and its output only if it fails.
step() {
	local title=$1 log=$2
	shift 2

	printf '%s ...' "$title"
	if "$@" </dev/null 2>&1 | tee -a "$log" | show_progress; then
		echo ' done'
	else
		echo ' failed'
		# When configure fails, debhelper buries the cause under the whole of config.log.
		die "$(sed '/^==> config.log/,$d' "$log" | tail -n 30)" '' "The whole output is in $log."
	fi
}

# The tests need tools that a user does not, and "terse" gives the lines that show_progress counts.
# shellcheck disable=SC2034 # for the scripts that read this file
build_options="nocheck noautodbgsym terse ${DEB_BUILD_OPTIONS-}"
