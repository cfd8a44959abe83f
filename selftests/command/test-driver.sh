#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The ledstrip command on the real driver, checked on the chip models.
# Arguments choose among the scripts in selftests/command/guest.
# shellcheck source=selftests/command/host.sh
. "$(dirname "$0")/host.sh"

# errors.sh takes the strips away, so it comes last.
run_scripts "${*:-$(names_in "$TESTS/command/guest" .sh lib run errors | xargs) errors}"
