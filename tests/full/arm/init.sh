#!/bin/busybox sh
# shellcheck shell=dash
# The guest's first process. It starts systemd if there is one, and serves the tests either way.
set -e

# Each request is a script in base64 on one line. The answer has its exit status and its output.
serve() {
	exec </dev/ttyS1 >/dev/ttyS1
	stty raw -echo
	echo '@@ 0 '
	while read -r script; do
		echo "$script" | base64 -d >/run/script
		sh -e /run/script </dev/null >/run/output 2>&1 && status=0 || status=$?
		echo "@@ $status $(base64 -w 0 /run/output)"
		rm /run/output
	done
}

export PATH=/usr/sbin:/usr/bin:/sbin:/bin:/busybox
[ "$1" != serve ] || serve

/bin/busybox mkdir -p /busybox /dev /proc /run /storage /sys /tmp
/bin/busybox --install -s /busybox
[ -e /bin/sh ] || ln -s /bin/busybox /bin/sh

if [ -e /lib/systemd/systemd ]; then
	# A service's sandbox cannot be set up on the kernel's initial root.
	mkdir /new
	mount --bind / /new
	cd /new
	mount --move . /
	exec chroot . /lib/systemd/systemd --unit=tests.service --show-status=no
fi

mount -t devtmpfs dev /dev
mount -t proc proc /proc
mount -t sysfs sys /sys
mount -t tmpfs run /run
mount -t tmpfs storage /storage
mount -o remount,ro /
ip link set lo up
serve
