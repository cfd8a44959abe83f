#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Runs after the kernel $1 has been installed or removed. It copies our overlays back,
# since Armbian replaces the firmware's folder then, and warns if the module is missing.
# Its installed name sorts after Armbian's hooks and DKMS's. It must not fail, and must
# not write to standard output, which debconf reads.

data="${DPKG_ROOT:-}/usr/share/ledstrip"

# A package that is removed but not purged leaves this file behind.
[ -x "$data/setup" ] || exit 0

"$data/setup" overlays "${DPKG_ROOT:-}" >&2
case $0 in
*/postinst.d/*) "$data/check-kernel" "${DPKG_ROOT:-}" ${1:+"$1"} ;;
esac
exit 0
