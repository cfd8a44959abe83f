#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# setup add|overlays|remove [ROOT]: the part of an installation that is not plain files.
#
# A Raspberry Pi's firmware reads overlays from a FAT partition. dpkg cannot
# install files there, so this script copies them. "overlays" does only that.
# ROOT is where another system is mounted; without it, the running one is meant.
set -eu

overlays=$(dirname "$0")/overlays
root=${2:-}

say() {
	echo "ledstrip: $*" >&2
}

# Print the Raspberry Pi's boot directory. On other boards, print nothing.
pi_boot() {
	for boot in "$root/boot/firmware" "$root/boot"; do
		if [ -f "$boot/config.txt" ]; then
			echo "$boot"
			return
		fi
	done
}

# config_lines FILE: print a file of the boot partition without a byte order mark or CRs.
config_lines() {
	[ ! -f "$boot/$1" ] || tr -d '\r\357\273\277' <"$boot/$1" | awk '{ $1 = $1; print }'
}

# setting NAME: print each value that config.txt and the files it includes give
# NAME. The card may go into any model, so all sections count.
setting() {
	{
		config_lines config.txt
		config_lines config.txt | sed -n 's/^include //p' | while read -r file; do
			config_lines "$file"
		done
	} | sed -n "s/^$1=//p"
}

# Print each path that the firmware may put before an overlay's name. It looks
# below os_prefix only if a README is there, and otherwise in the shared folder.
firmware_places() {
	{
		setting overlay_prefix | grep '' || echo overlays/
		[ ! -d "$boot/overlays" ] || echo overlays/
	} | while read -r shared; do
		own=$(setting os_prefix | while read -r os; do
			[ ! -d "$(dirname "$boot/$os${shared}README")" ] || echo "$boot/$os$shared"
		done)
		[ -z "$own" ] || echo "$own"
		if [ -d "$(dirname "$boot/${shared}README")" ] || ! has_readme "$own"; then
			echo "$boot/$shared"
		fi
	done
}

# has_readme PLACES: succeed if any of them has a README.
has_readme() {
	echo "$1" | while read -r place; do
		[ -z "$place" ] || [ ! -e "${place}README" ] || echo "$place"
	done | grep -q .
}

# flash-kernel recreates the boot partition's folders, and fills them from its own.
places() {
	firmware_places
	[ ! -d "$root/etc/flash-kernel" ] || echo "$root/etc/flash-kernel/dtbs/overlays/"
}

# add_overlay SOURCE COPY
add_overlay() {
	! cmp -s "$1" "$2" || return 0
	if [ -e "$2" ]; then
		kept=$2.old
		while [ -e "$kept" ]; do
			kept=$kept.old
		done
		mv "$2" "$kept" || return
		say "the $2 that was there is now $kept"
	fi
	mkdir -p "${2%/*}" && cp "$1" "$2"
}

# remove_overlay SOURCE COPY: a copy that the user has changed is kept.
remove_overlay() {
	! cmp -s "$1" "$2" || rm "$2"
}

# each_overlay add|remove
each_overlay() {
	boot=$(pi_boot)
	[ -n "$boot" ] || return 0
	places | sort -u | while read -r place; do
		for name in ledstrip.dtbo ledstrip-mainline.dtbo ledstrip-gpio.dtbo; do
			"$1_overlay" "$overlays/$name" "$place$name" ||
				say "cannot $1 $place$name; is $boot writable?"
		done
	done
}

# Make the folder in which members of the leds group save settings.
add_settings() {
	group=$(sed -n 's/^leds:[^:]*:\([0-9]*\):.*/\1/p' "$root/etc/group" 2>/dev/null) || true
	[ -n "$group" ] || return 0
	settings=$root/var/lib/ledstrip
	mkdir -p "$settings" && chgrp "$group" "$settings" && chmod 2775 "$settings"
}

# Succeed on the running system, but not in a chroot.
is_live() {
	[ -z "$root" ] && [ -S /run/udev/control ]
}

# Give the strips that exist already to the leds group.
apply_rules() {
	udevadm control --reload &&
		udevadm trigger --subsystem-match=ledstrip &&
		udevadm trigger --subsystem-match=spi --property-match=DRIVER=leds-strip
}

# Unloading the driver would switch the strips off, so an upgrade leaves it loaded. A new
# installation brings back the strips that an earlier one saved.
start_driver() {
	if [ -d /sys/module/leds_strip ]; then
		say "the driver that is loaded now stays in use until the next boot"
	elif [ -e /etc/ledstrip/strips ]; then
		"$(dirname "$0")/../../bin/ledstrip" add --saved
	fi
}

case ${1:-} in
add)
	add_settings || say "cannot make $root/var/lib/ledstrip, so settings cannot be saved"
	! is_live || apply_rules || say "the leds group gets the strips at the next boot"
	each_overlay add
	"$(dirname "$0")/check-kernel" "$root" || true
	! is_live || start_driver || true
	;;
overlays) each_overlay add ;;
remove) each_overlay remove ;;
*)
	echo "usage: $0 add|overlays|remove [ROOT]" >&2
	exit 2
	;;
esac
