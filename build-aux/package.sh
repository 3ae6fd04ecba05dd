#!/usr/bin/env bash
# Usage: package.sh [ARCH [RELEASE]]
# The work behind "./run package". It builds in build/cross, and leaves the Debian package and the
# self-contained tarball in build/packages.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=build-aux/packaging.sh
. build-aux/packaging.sh

arch=${1:-arm64} release=${2:-trixie}
case $arch in
arm64 | armhf | amd64) ;;
*) die "\"$arch\" is not an architecture that paneld is packaged for. Use arm64, armhf or amd64." ;;
esac
case $release in
bookworm | 12) release=bookworm number=12 other=trixie ;;
trixie | 13) release=trixie number=13 other=bookworm ;;
*) die "\"$release\" is not a release that paneld is packaged for. Use bookworm or trixie." ;;
esac

work=$PWD/build/cross/$release-$arch
log=$work/log
in_root=(build-aux/in-root.sh "$release" "$arch" "$work")

rm -rf "$work"
copy_sources "$work/paneld"
"${in_root[@]}" true
step 'Building the package' "$log" "${in_root[@]}" env -C paneld DEB_BUILD_OPTIONS="$build_options" \
	dpkg-buildpackage --host-arch "$arch" -Pcross,nocheck --build=binary --no-sign
version=$(dpkg-deb --field "$work"/paneld_*.deb Version)
name=paneld-$version-$release-$arch
step 'Building the tarball' "$log" "${in_root[@]}" paneld/build-aux/tarball/make.sh "$arch" "$name"

mkdir -p build/packages
mv "$work"/paneld_*.deb "build/packages/$name.deb"
mv "$work/$name.tar.gz" build/packages
cat <<END

build/packages/$name.deb
    is for Debian $number ($release), and a Raspberry Pi OS or Armbian based on it.
    Copy it there, and run: sudo apt-get install --reinstall ./$name.deb
build/packages/$name.tar.gz
    is for CoreELEC and LibreELEC.
    Copy it there, and run: tar -xzf $name.tar.gz && $name/install

"./run package $arch $other" builds for the other release. docs/install.md says which you need.
END
