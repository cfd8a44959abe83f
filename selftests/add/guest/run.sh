#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Prepare the guest, and run the named scripts of this directory.
# shellcheck source=selftests/lib/tap.sh
. /tests/tap.sh

mkdir -p /etc /var/lib
chmod a+rx / /etc /bin
ln -s /proc/self/fd /dev/fd
echo 'user:x:1000:1000::/tmp:/bin/sh' >/etc/passwd
echo 'user:x:1000:' >/etc/group

for name; do
	nest "$name" timeout 300 bash "/add/guest/$name.sh" </dev/null
done
finish
