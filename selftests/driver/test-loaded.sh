#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Finding a controller's rate on two busy CPUs, by the host's own clock.
# shellcheck source=selftests/driver/lib.sh
. "$(dirname "$0")/lib.sh"

run_programs 6.12 --realtime --cpus 2 --timeout 1200 -- loaded
