#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Prepare the guest, and run the named scripts of this directory.
# shellcheck source=selftests/lib/tap.sh
. /tests/tap.sh

mkdir -p /dev/pts /etc
mount -t devpts pts /dev/pts
ln -s /proc/self/fd /dev/fd
ip link set lo up
echo 'user:x:1000:1000::/tmp:/bin/sh' >/etc/passwd
echo 'user:x:1000:' >/etc/group

for name; do
	nest "$name" timeout 1200 bash "/command-tests/$name.sh" </dev/null
done
finish
