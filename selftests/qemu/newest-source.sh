#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Put the parts of the newest kernel's source that tests need in the cache, and print
# their directory.
set -euo pipefail
# shellcheck source=selftests/qemu/lib.sh
. "$(dirname "$0")/lib.sh"

# The last is a file that follows drivers/spi in the archive, so that unpacking stops there.
parts=(Documentation/devicetree/bindings/{leds/common.yaml,spi} drivers/{dma,spi,spmi/Kconfig})

fill_parts() {
	need xz-utils
	say "fetching parts of the source of Linux $series"
	SUITES='trixie trixie-backports' unpack arm64 "$1/deb" "linux-source-$series"
	tar -xf "$1/deb/usr/src/linux-source-$series.tar.xz" -C "$1" --strip-components=1 \
		--occurrence "${parts[@]/#/linux-source-$series/}"
	rm -rf "$1/deb"
}

use_kernel newest
series=$(basename "$KERNEL"/root/lib/modules/* | cut -d. -f1,2)
cached "linux-parts-$series-$(echo "${parts[*]}" | sha256sum | cut -c1-8)" fill_parts
