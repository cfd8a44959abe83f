#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The real olad in the guest, feeding "ledstrip serve" on the real driver.
# shellcheck source=selftests/command/host.sh
. "$(dirname "$0")/../command/host.sh"
# shellcheck source=selftests/qemu/foreign.sh
. "$TOP/selftests/qemu/foreign.sh"

fill_olad() {
	unpack_with_libraries "$1/debs" ola
	mkdir "$1/ola"
	take olad "$1/debs" "$1/ola"
	rm -r "$1/debs"
}

olad=$(cached olad-arm64 fill_olad) || exit
run_scripts ola --module dummy --add "$olad/ola:/ola" \
	--add "$TOP/tools/ola/configure.sh:/ola/configure.sh" \
	--add "$TOP/selftests/ola/guest.sh:/command-tests/ola.sh"
