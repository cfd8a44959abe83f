#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Writers against unbind, overlay removal and module reload, on two CPUs.
#
#   test-stress.sh ROUNDS
# shellcheck source=selftests/driver/lib.sh
. "$(dirname "$0")/lib.sh"

run_programs debug --realtime --cpus 2 --append rcupdate.rcu_expedited=1 --timeout 3000 \
	--append "LEDSTRIP_ROUNDS=${1:?usage: test-stress.sh ROUNDS}" -- stress
