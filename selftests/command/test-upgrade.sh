#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The command between an upgrade and the next reboot, when the loaded driver lacks the ioctls.
# shellcheck source=selftests/command/host.sh
. "$(dirname "$0")/host.sh"

guest_program no-ioctls "$TESTS/command/no-ioctls.c"
run_scripts upgrade --configfs --add "$GUEST_PROGRAMS/no-ioctls:/bin/no-ioctls" \
	--add "$TESTS/command/guest-upgrade.sh:/command-tests/upgrade.sh"
