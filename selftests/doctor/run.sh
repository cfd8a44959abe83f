#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Install the system in the guest, and run the scripts. Each leaves less of the tree.
# shellcheck source=selftests/doctor/lib.sh
. /doctor/lib.sh

mkdir -p /etc/modprobe.d $BOOT
ln -s /proc/self/fd /dev/fd
printf '%s\n' root:x:0:0::/:/bin/sh pi:x:1000:1000::/tmp:/bin/sh >/etc/passwd
printf '%s\n' root:x:0: pi:x:1000: >/etc/group
chmod -R a+rX /usr /etc /bin /lib
chmod a+rx /
config "$LINE"
$SETUP add 2>/dev/null

for name in tree paste config strips user module; do
	nest "$name" timeout 600 bash "/doctor/$name.sh" </dev/null
done
finish
