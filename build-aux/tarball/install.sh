#!/bin/sh
# Installs or upgrades paneld on CoreELEC or LibreELEC, and keeps your configuration and saved state.
set -eu
here=$(cd "$(dirname "$0")" && pwd -P)
loader=$(echo "$here"/lib/ld-linux*)
prefix=/storage/paneld
config=/storage/.config/paneld
units=/storage/.config/system.d

die() {
	echo "$1" >&2
	exit 1
}

[ -w /storage ] || die 'There is no /storage to write to. Run this as root on CoreELEC or LibreELEC.'
[ ! -e $prefix ] || [ -e $prefix/licenses/paneld ] ||
	die "$prefix exists, and is not an installed paneld. Rename it, and try again."
"$loader" --library-path "$here/lib" "$here/bin/paneld" --version >/dev/null 2>&1 ||
	die "This build does not run on a machine of type $(uname -m). Use arm64 for aarch64, armhf for armv7l, and amd64 for x86_64."

# The old version stays whole until the new one has been copied.
rm -rf $prefix.new
cp -R "$here" $prefix.new
rm -rf $prefix
mv $prefix.new $prefix

mkdir -p $config/conf.d $units /storage/.local/state/paneld
[ -e $config/paneld.ini ] || cp $prefix/share/paneld/paneld.ini $config
cp $prefix/paneld.service $units
grep -qs $prefix/bin /storage/.profile ||
	printf '\n%s\n' "export PATH=\$PATH:$prefix/bin" >>/storage/.profile

if [ ! -d /run/systemd/system ]; then
	echo "paneld is installed. systemd is not running, so start it yourself: $prefix/bin/paneld"
	exit
fi
systemctl daemon-reload
systemctl --quiet enable paneld
systemctl restart paneld || die 'paneld is installed, but did not start. "journalctl -u paneld" says why.'
echo "paneld is running. Next, run: $prefix/bin/panelctl setup"
