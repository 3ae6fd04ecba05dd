#!/usr/bin/env bash
# Usage: make-guest.sh FOLDER RELEASE ARCH PACKAGE...
# Unpacks those packages, with their dependencies, into FOLDER/root. No ARM code is run.
# For arm64, FOLDER also gets Debian's kernel, its device trees, and the Pi's I2C driver.
# shellcheck disable=SC2016 # mmdebstrap's shell expands these
set -euo pipefail
out=$1 release=$2 arch=$3
shift 3

download_kernel='
	export APT_CONFIG=$MMDEBSTRAP_APT_CONFIG
	mkdir -m 777 "$1/kernel" && cd "$1/kernel"
	apt-get download $(apt-cache depends linux-image-arm64 | sed -n "s/ *Depends: //p")'
[[ $arch == arm64 ]] || download_kernel=true

"$(dirname "$0")/../../../build-aux/bootstrap.sh" "$release" "$out/root" --variant=extract \
	--architectures="$arch" --include="$*" --extract-hook="$download_kernel"
# Each program that systemd starts at boot costs a second under emulation, and none is needed.
rm -rf "$out"/root/usr/share/doc \
	"$out"/root/{,usr/}lib/systemd/{system-generators,system/{*.wants,modprobe@.service}}

[[ $arch == arm64 ]] || exit 0
mkdir "$out/modules"
dpkg-deb --fsys-tarfile "$out"/root/kernel/*.deb |
	tar -x -C "$out/modules" --transform='s|.*/||' --wildcards '*/vmlinuz-*' \
		'*/bcm2837-rpi-3-b.dtb' '*/i2c-bcm2835.ko*'
rm -r "$out/root/kernel"
mv "$out"/modules/vmlinuz-* "$out/vmlinuz"
mv "$out"/modules/*.dtb "$out/pi.dtb"
unxz "$out"/modules/*.xz

# Bluetooth has the PL011 until it is taken out, as Raspberry Pi OS's "disable-bt" does.
cp "$out/pi.dtb" "$out/pi-without-bluetooth.dtb"
fdtput --remove "$out/pi-without-bluetooth.dtb" /soc/serial@7e201000/bluetooth
# qemu's mini UART hangs when its divisor passes 255, as it would at 19200 baud on the real clock.
for tree in "$out"/*.dtb; do
	fdtput "$tree" /soc/serial@7e215040 clocks "$(fdtget "$tree" /clocks/clk-osc phandle)"
done
