#!/usr/bin/env bash
# Usage: fetch-drivers.sh FOLDER PACKAGE=VERSION
# Debian does not build spi-gpio and i2c-gpio for PCs, so this copies their sources to FOLDER from
# that linux-source package.
set -euo pipefail
cd "$1"
tree=${2%=*}

apt-get download "$2"
# tar stops at the last of these files. The programs that feed it then report a broken pipe.
tar -xJ --occurrence --transform 's|.*/||' \
	"$tree"/drivers/{i2c/busses/i2c-gpio.c,spi/spi-gpio.c,spi/spi-bitbang-txrx.h} \
	< <(dpkg-deb --fsys-tarfile ./*.deb | tar -xO "./usr/src/$tree.tar.xz")
rm ./*.deb
