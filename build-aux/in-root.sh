#!/usr/bin/env bash
# Usage: in-root.sh RELEASE ARCH FOLDER COMMAND...
# Runs a command in a Debian system that has what debian/control needs to build for ARCH. The
# command starts in /mnt, which is FOLDER. It can write nowhere else, and it has no network.
# The system is made on first use and kept in ~/.cache/paneld.
# shellcheck disable=SC2016 # mmdebstrap expands $1
set -euo pipefail
release=$1 arch=$2 folder=$3
shift 3
here=$(dirname "$(realpath "$0")")
control=$here/../debian/control
root=${XDG_CACHE_HOME:-$HOME/.cache}/paneld/build-roots/$release-$arch

# A root is made again when this changes. The month brings security updates into the tarball.
recipe() {
	sed -n '/^Build-Depends:/,/^[^ ]/p' "$control"
	declare -f make_root
	date +%Y-%m
}

make_root() {
	local architectures compiler=build-essential install_dependencies

	architectures=$(dpkg --print-architecture)
	if [[ $arch != "$architectures" ]]; then
		architectures+=,$arch
		compiler=crossbuild-essential-$arch
	fi
	install_dependencies="apt-get build-dep -y -o Dpkg::Use-Pty=0 --host-architecture $arch /tmp"

	echo "Making a Debian $release system to build in. This takes a few minutes, once."
	rm -rf "$root"
	"$here/bootstrap.sh" "$release" "$root" --variant=apt --architectures="$architectures" \
		--include="$compiler" --dpkgopt={force-unsafe-io,'path-exclude=/usr/share/man/*'} \
		--customize-hook='mkdir "$1/tmp/debian"' \
		--customize-hook="upload ${control@Q} /tmp/debian/control" \
		--customize-hook='chroot "$1" '"$install_dependencies" 2>"$root.log" ||
		{ tail -n 20 "$root.log" >&2 && exit 1; }
}

mkdir -p "$(dirname "$root")"
{
	flock 9
	if ! recipe | cmp -s - "$root/recipe"; then
		make_root
		recipe >"$root/recipe"
	fi
} 9>"$root.lock"

exec bwrap --ro-bind "$root" / --bind "$folder" /mnt --chdir /mnt --dev /dev --proc /proc \
	--tmpfs /tmp --unshare-net --unshare-pid --die-with-parent --clearenv \
	--setenv PATH /usr/bin:/bin --setenv LANG C.UTF-8 "$@"
