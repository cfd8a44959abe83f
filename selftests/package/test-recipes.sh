#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The OpenWrt, Buildroot and Yocto recipes. Building them would take hours, so this checks
# the files that they name, and runs their init scripts on BusyBox with the real driver.
# shellcheck source=selftests/command/host.sh
. "$(dirname "$0")/../command/host.sh"
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

cd "$TOP" || exit
for system in openwrt buildroot yocto; do
	mapfile -t files < <(grep -rhoP '[)}]/\Ktools/packaging/[^ ]+' "tools/packaging/$system")
	check "$system: the files that it installs exist" ls tools/packaging/ledstrip.init "${files[@]}"
	check "$system: the init script is one of them" grep -x tools/packaging/ledstrip.init \
		<(printf '%s\n' "${files[@]}")
done

nest "init scripts" run_scripts init --configfs \
	--add "$TESTS/package/guest/init.sh:/command-tests/init.sh" \
	--add tools/packaging/ledstrip.init:/usr/libexec/ledstrip.init \
	--add tools/packaging/openwrt/ledstrip.init:/openwrt.init
finish
