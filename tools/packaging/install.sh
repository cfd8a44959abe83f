#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# install.sh install|uninstall|userspace
#
# "userspace" installs everything but the module, for packages. With DESTDIR
# set, nothing outside it is touched.
set -euo pipefail
cd "$(dirname "$0")/../.."

build=${LEDSTRIP_BUILD:-build}
DESTDIR=${DESTDIR:-}
PREFIX=${PREFIX:-/usr/local}
UDEVDIR=${UDEVDIR:-$PREFIX/lib/udev/rules.d}
UNITDIR=${UNITDIR:-$PREFIX/lib/systemd/system}
PATH=$PATH:/usr/sbin:/sbin
data=$PREFIX/share/ledstrip
modules=(leds-strip.ko leds-strip-configfs.ko)
hooks=(/etc/kernel/{postinst,postrm}.d/zzzz-ledstrip)

die() {
	echo "ledstrip: $*" >&2
	exit 1
}

# Print the folder below PREFIX in which python3 looks for packages, or fail.
python_path() {
	python3 - "$PREFIX" 2>/dev/null <<-'EOF'
		import site, sys
		print(next(d for d in site.getsitepackages() if d.startswith(sys.argv[1] + "/lib")))
	EOF
}

python=${PYTHONDIR:-$(python_path || echo "$PREFIX/lib/python3/dist-packages")}

# each_file ACTION: call ACTION MODE SOURCE DESTINATION for every file.
each_file() {
	local file name

	"$1" 755 "$build/tools/ledstrip" "$PREFIX/bin/ledstrip"
	"$1" 644 tools/ledstrip/ledstrip.1 "$PREFIX/share/man/man1/ledstrip.1"
	"$1" 644 tools/ledstrip/ledstrip.bash "$PREFIX/share/bash-completion/completions/ledstrip"
	for name in ledstrip-serve{,@}.service; do
		"$1" 644 "tools/ledstrip/$name" "$UNITDIR/$name"
	done
	# "make mqtt" is optional.
	if [ "$1" = take ] || [ -f "$build/tools/ledstrip-mqtt" ]; then
		"$1" 755 "$build/tools/ledstrip-mqtt" "$PREFIX/bin/ledstrip-mqtt"
		"$1" 644 tools/mqtt/ledstrip-mqtt.1 "$PREFIX/share/man/man1/ledstrip-mqtt.1"
		"$1" 644 tools/mqtt/ledstrip-mqtt.service "$UNITDIR/ledstrip-mqtt.service"
	fi
	"$1" 644 tools/packaging/60-ledstrip.rules "$UDEVDIR/60-ledstrip.rules"
	"$1" 644 tools/packaging/ledstrip-add@.service "$UNITDIR/ledstrip-add@.service"
	"$1" 644 tools/packaging/ledstrip.sysusers "$PREFIX/lib/sysusers.d/ledstrip.conf"
	"$1" 644 tools/packaging/ledstrip.tmpfiles "$PREFIX/lib/tmpfiles.d/ledstrip.conf"
	"$1" 755 tools/packaging/setup.sh "$data/setup"
	"$1" 755 tools/packaging/check-kernel.sh "$data/check-kernel"
	for file in "${hooks[@]}"; do
		"$1" 755 tools/packaging/kernel-hook.sh "$file"
	done
	for file in dt-bindings/overlays/*; do
		name=${file##*/}
		"$1" 644 "$file" "$data/overlays/$name"
		[[ $name != *.dtso ]] ||
			"$1" 644 "$build/overlays/${name%.*}.dtbo" "$data/overlays/${name%.*}.dtbo"
	done
	while read -r file; do
		"$1" 644 "$file" "$python/${file#tools/python/}"
	done < <(find tools/python/ledstrip -name '*.py' -o -name py.typed)
	for file in tools/ola/*; do
		"$1" "$([ -x "$file" ] && echo 755 || echo 644)" "$file" "$data/ola/${file##*/}"
	done
}

require() {
	[ -f "$2" ] || die "$2 is missing: run make overlays tools"
}

put() {
	install -D -m "$1" "$2" "$DESTDIR$3"
}

take() {
	rm -f "$DESTDIR$3"
}

# live: succeed when working on the running system.
live() {
	[ -z "$DESTDIR" ]
}

systemd_running() {
	live && [ -d /run/systemd/system ]
}

# relocate FILE: replace /usr with PREFIX in an installed file.
relocate() {
	local text

	text=$(<"$DESTDIR$1")
	printf '%s\n' "${text//\/usr\//"$PREFIX/"}" >"$DESTDIR$1"
}

# Remove the copies from the boot partition while the originals are there to compare them with.
withdraw_overlays() {
	! live || [ ! -x "$data/setup" ] || "$data/setup" remove
}

install_userspace() {
	local file

	each_file require
	withdraw_overlays
	each_file put
	for file in "${hooks[@]}" "$UDEVDIR/60-ledstrip.rules" "$UNITDIR/ledstrip-add@.service"; do
		relocate "$file"
	done
}

# release_of MODULE: print the kernel release that it was built for, if it exists.
release_of() {
	[ ! -e "$1" ] || tr '\0' '\n' <"$1" | sed -n 's/^vermagic=\([^ ]*\).*/\1/p'
}

install_all() {
	local release module

	release=$(release_of leds-strip.ko)
	[ -n "$release" ] || die "leds-strip.ko is no kernel module: run make"
	install_userspace
	# A kernel without configfs has no second module, but one may be left from another build.
	for module in "${modules[@]}"; do
		[ "$(release_of "$module")" != "$release" ] ||
			put 644 "$module" "/lib/modules/$release/updates/$module"
	done
	live || return 0

	depmod "$release"
	getent group leds >/dev/null || groupadd -r leds || addgroup -S leds
	"$data/setup" add
	! systemd_running || systemctl daemon-reload
	[ -n "${PYTHONDIR:-}" ] || python_path >/dev/null ||
		echo "ledstrip: for the Python package, put $python in PYTHONPATH"
	echo "ledstrip: installed for Linux $release; add your user to the leds group"
}

uninstall_all() {
	local file folder

	if systemd_running; then
		systemctl stop 'ledstrip-*.service'
		for file in ledstrip-{serve,serve@,mqtt}.service; do
			[ ! -e "$UNITDIR/$file" ] || systemctl disable "$file"
		done
	fi
	withdraw_overlays
	each_file take
	# Files that the user added stay, and so do their directories.
	rmdir "$DESTDIR$data"/{overlays,ola,} 2>/dev/null || true
	if [ -d "$DESTDIR$python/ledstrip" ]; then
		find "$DESTDIR$python/ledstrip" \( -name '*.pyc' -o -type d -empty \) -delete
	fi

	for folder in "$DESTDIR"/lib/modules/*; do
		[ -e "$folder/updates/leds-strip.ko" ] || continue
		for file in "${modules[@]}"; do
			rm -f "$folder/updates/$file"
		done
		! live || depmod "${folder##*/}"
	done
	! systemd_running || systemctl daemon-reload
}

[[ $PREFIX == /* ]] || die "PREFIX must be an absolute path, not '$PREFIX'"
! live || [ "$(id -u)" = 0 ] || die "this needs root: use sudo, or set DESTDIR"
case ${1:-} in
install) install_all ;;
uninstall) uninstall_all ;;
userspace) install_userspace ;;
*) die "usage: $0 install|uninstall|userspace" ;;
esac
