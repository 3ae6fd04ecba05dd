#!/usr/bin/env bash
# Usage: make.sh ARCH NAME
# Makes NAME.tar.gz in the current folder: paneld and panelctl with every library that they load.
# package.sh runs it in the build root, once the Debian package has generated "configure".
set -euo pipefail
arch=$1 name=$2
here=$(dirname "$(realpath "$0")")
sources=$here/../..
out=$PWD/$name

# Only /storage is writable on CoreELEC and LibreELEC.
prefix=/storage/paneld
host=$(dpkg-architecture -a "$arch" -q DEB_HOST_GNU_TYPE)
libraries=/usr/lib/$(dpkg-architecture -a "$arch" -q DEB_HOST_MULTIARCH)
loader=$(basename "$libraries"/ld-linux*)

build_programs() {
	# The old kind of rpath also serves the libraries' own needs, and wins over LD_LIBRARY_PATH.
	local own_libraries=-Wl,--dynamic-linker=$prefix/lib/$loader,--disable-new-dtags,-rpath,$prefix/lib
	local flags=(env DEB_HOST_ARCH="$arch" DEB_BUILD_MAINT_OPTIONS=hardening=+all dpkg-buildflags --get)

	mkdir objects
	(cd objects && "$sources/configure" --build="$(dpkg-architecture -q DEB_BUILD_GNU_TYPE)" \
		--host="$host" --prefix=$prefix --sysconfdir=/storage/.config --with-systemd \
		--disable-dependency-tracking CPPFLAGS="$("${flags[@]}" CPPFLAGS)" \
		CFLAGS="$("${flags[@]}" CFLAGS) -g0")
	# configure must not see these flags: a native build runs its test programs, and has no $prefix.
	make -C objects -j"$(nproc)" install DESTDIR="$PWD/staged" \
		LDFLAGS="$("${flags[@]}" LDFLAGS) -s $own_libraries"
	mkdir -p "$out"/{lib,licenses,share}
	mv staged$prefix/bin "$out"
	mv staged$prefix/share/paneld "$out/share"
}

# add_libraries FILE: copies the libraries that the file needs, and those that they need.
add_libraries() {
	local library

	for library in $("$host-readelf" --dynamic "$1" | sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p'); do
		[[ ! -e $out/lib/$library ]] || continue
		cp "$libraries/$library" "$out/lib"
		add_libraries "$out/lib/$library"
	done
}

# Debian's copyright files quote each licence, or refer to a text in common-licenses.
add_licenses() {
	local library package source

	cp "$sources/LICENSE" "$out/licenses/paneld"
	cp -rL /usr/share/common-licenses "$out/licenses"
	echo "# Each library is Debian's, unchanged. \"apt-get source SOURCE\" fetches its source code."
	echo '# LIBRARY LICENCE-FILE SOURCE'
	for library in "$out"/lib/*; do
		library=${library##*/}
		# Debian 12 lists some libraries below /lib.
		package=$(dpkg-query --search "*${libraries#/usr}/$library" | sed -n '1s/:.*//p')
		# shellcheck disable=SC2016 # dpkg-query expands these
		source=$(dpkg-query --show -f '${source:Package}=${source:Version}' "$package:$arch")
		cp "/usr/share/doc/$package/copyright" "$out/licenses/$package"
		echo "$library $package $source"
	done
}

build_programs
for program in "$out"/bin/*; do
	add_libraries "$program"
done
add_licenses >"$out/licenses/INDEX"
cp "$here/paneld.service" "$out"
cp "$here/install.sh" "$out/install"
tar -czf "$name.tar.gz" --owner=0 --group=0 "$name"
