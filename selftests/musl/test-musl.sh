#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Build the tools with musl, which OpenWrt uses, and run their host suites on that build.
# shellcheck source=selftests/qemu/lib.sh
. "$(dirname "$0")/../qemu/lib.sh"
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

# Debian has the libraries of ledstrip-mqtt only for glibc, so they are built from its
# source packages. OpenSSL would take too long, so this build has no TLS.
# shellcheck disable=SC2317 # Called by cached.
fill_libraries() {
	local archive

	mkdir "$1"/{source,include,lib}
	cd "$1/source" || exit
	SUITES=$(host_suite) quietly apt_for "$(dpkg --print-architecture)" \
		apt-get source --only-source --download-only jansson mosquitto
	for archive in *.orig.tar.?z; do
		tar -xf "$archive"
	done
	cp /usr/include/jansson{,_config}.h mosquitto-*/include/mosquitto.h "$1/include"
	touch jansson_private_config.h
	quietly musl-gcc -DHAVE_{STDINT,UNISTD}_H -I . -I "$1/include" -c jansson-*/src/*.c
	quietly ar rcs "$1/lib/libjansson.a" ./*.o
	quietly make -j"$(nproc)" -C mosquitto-*/lib CC=musl-gcc CFLAGS=-O0 WITH_TLS=no libmosquitto.a
	cp mosquitto-*/lib/libmosquitto.a "$1/lib"
	rm -rf "$1/source"
}

need make musl-tools dpkg-dev file libjansson-dev || exit
libraries=$(cached musl-libraries fill_libraries) || exit
programs=$BUILD/musl/tools

check "the tools build without a warning" make -s -j"$(nproc)" -C "$TOP" mqtt \
	LEDSTRIP_BUILD="$BUILD/musl" CROSS_COMPILE= CC=musl-gcc CFLAGS='-O2 -Werror' \
	CPPFLAGS="-isystem $libraries/include" LDFLAGS="-L$libraries/lib"
[ "$tap_failed" = 0 ] || finish
for program in ledstrip ledstrip-mqtt; do
	check "$program runs on musl" grep ld-musl <(file "$programs/$program")
done

export LEDSTRIP_PROGRAMS=$programs LEDSTRIP_NO_TLS=1
cd "$TOP/selftests" || exit
mapfile -t suites < <(grep -l '^enter_mock' -- */test-*.sh)
for suite in "${suites[@]}" serve/test-{serve,multicast}.sh mqtt/test-bridge.sh; do
	nest "${suite%.sh}" "./$suite"
done
finish
