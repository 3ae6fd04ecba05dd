#!/usr/bin/env bash
# Usage: bootstrap.sh RELEASE FOLDER [MMDEBSTRAP_OPTION...]
# Makes a small Debian system from the mirror and through the proxy that this machine's apt uses.
# Where apt knows no Debian mirror, as on Ubuntu, mmdebstrap picks one.
# shellcheck disable=SC2016 # apt expands $(REPO_URI)
set -euo pipefail
release=$1 folder=$2
shift 2

# source_lines LABEL SUITE
source_lines() {
	apt-get indextargets --format 'deb $(REPO_URI) '"$2 main" 'Origin: Debian' "Label: $1" | sort -u
}

mapfile -t sources < <(source_lines Debian "$release")
if ((${#sources[@]})); then
	mapfile -t -O "${#sources[@]}" sources < <(source_lines Debian-Security "$release-security")
fi
mapfile -t apt_options < <(apt-config dump | sed -nE 's/^Acquire::(https?::|Check-)/--aptopt=&/p')

# Unpacking a tar stream gives every file to the user, who can then delete it. --ignore-zeros reads
# the stream to its very end, since mmdebstrap takes a broken pipe for a failure.
mkdir -p "$folder"
mmdebstrap --mode=unshare "${apt_options[@]}" "$@" "$release" - "${sources[@]}" |
	tar -x -C "$folder" --ignore-zeros --no-same-owner --exclude='./dev/*' \
		--exclude=./usr/share/{locale,man}
