#!/usr/bin/env bash
# The work behind "./run install": builds the Debian package for this machine, and installs it.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=build-aux/packaging.sh
. build-aux/packaging.sh

(($# == 0)) || die '"./run install" takes no arguments. "./run package" builds for another machine.'
command -v apt-get >/dev/null ||
	die 'This system has no apt. docs/install.md says how to install paneld from source.'
for leftover in /usr/local/bin/panel{d,ctl} /usr/local/lib/systemd/system/paneld.service; do
	[[ ! -e $leftover ]] || die "$leftover would be used in place of the package's." \
		'Run "sudo make uninstall" where you built it, or delete it, and try again.'
done

as_root=()
if ((EUID != 0)); then
	command -v sudo >/dev/null || die 'sudo is not installed. Run this as root.'
	as_root=(sudo)
fi

# apt_step TITLE ARGUMENT...
apt_step() {
	# A slow build can outlast sudo's memory of the password, so ask before the output is hidden.
	"${as_root[@]}" true
	# A new system may be busy with its first updates. An edited paneld.ini is kept, unasked.
	step "$1" "$log" "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -y \
		-o DPkg::Lock::Timeout=600 --option=Dpkg::Options::=--force-conf{def,old} "${@:2}"
}

# Outside the clone, so that "sudo ./run install" leaves none of root's files in it.
work=$(mktemp -d -t paneld-install.XXXXXX)
log=$work/log
trap 'rm -rf "$work/paneld"' EXIT
chmod 755 "$work" # for apt, which reads the package as a user of its own
copy_sources "$work/paneld"

"${as_root[@]}" true
# One unreachable third-party source should not stop the rest.
step '[1/4] Updating the package lists' "$log" "${as_root[@]}" sh -c 'apt-get update || true'
apt_step '[2/4] Installing the compiler and libraries' \
	--no-install-recommends -P nocheck build-dep "$work/paneld"
step '[3/4] Building the package' "$log" env -C "$work/paneld" DEB_BUILD_OPTIONS="$build_options" \
	dpkg-buildpackage -Pnocheck --build=binary --no-sign
# Two commits can have the same version number, hence --reinstall.
apt_step '[4/4] Installing the package' --reinstall --allow-downgrades install "$work"/paneld_*.deb
rm -rf "$work"

echo
if [[ ! -d /run/systemd/system ]]; then
	echo 'paneld is installed. systemd is not running, so the service has not been started.'
# The package leaves a service that was disabled as it is, and does not report a failed start.
# Nor does a first installation stop a daemon that was installed from source.
elif "${as_root[@]}" sh -c 'systemctl --quiet enable paneld && systemctl restart paneld'; then
	echo 'paneld is running, and starts at every boot.'
else
	die "$("${as_root[@]}" journalctl -u paneld -n 10 -o cat)" '' \
		'paneld is installed, but did not start. Mend the cause above, and run:' \
		'    sudo systemctl start paneld'
fi
echo 'To add a panel, run: sudo panelctl setup'
