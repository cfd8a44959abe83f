#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# ledstrip-mqtt and a real mosquitto in the guest, on the real driver.
# shellcheck source=selftests/command/host.sh
. "$(dirname "$0")/../command/host.sh"
# shellcheck source=selftests/qemu/foreign.sh
. "$TOP/selftests/qemu/foreign.sh"

fill_mosquitto() {
	local file

	unpack_with_libraries "$1/debs" mosquitto mosquitto-clients libmosquitto-dev libjansson-dev
	mkdir "$1"/{mqtt,include,lib}
	for file in mosquitto{,_pub,_sub} libjansson.so.4 libgcc_s.so.1; do
		take "$file" "$1/debs" "$1/mqtt"
	done
	cp "$1"/debs/usr/include/{mosquitto,jansson}* -r "$1/include"
	ln -s ../mqtt/libmosquitto.so.1 "$1/lib/libmosquitto.so"
	ln -s ../mqtt/libjansson.so.4 "$1/lib/libjansson.so"
	rm -r "$1/debs"
}

files=$(cached mosquitto-arm64 fill_mosquitto) || exit
need_compiler arm64 || exit
quietly make -C "$TOP/tools/mqtt" O="$BUILD/mqtt-arm64" CROSS_COMPILE="$(cross_prefix arm64)" \
	CFLAGS='-O2 -Werror' CPPFLAGS="-isystem $files/include" \
	LDFLAGS="-L$files/lib -Wl,--allow-shlib-undefined"
run_scripts mqtt --configfs --add "$files/mqtt:/mqtt" \
	--add "$TOP/selftests/mqtt/guest-lamp.sh:/mqtt/guest-lamp.sh" \
	--add "$TOP/selftests/mqtt/guest-hue.sh:/mqtt/guest-hue.sh" \
	--add "$BUILD/mqtt-arm64/ledstrip-mqtt:/mqtt/ledstrip-mqtt" \
	--add "$TOP/selftests/mqtt/guest.sh:/command-tests/mqtt.sh"
