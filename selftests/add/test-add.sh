#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Adding and changing strips with the command, checked on the chip models.
# The arguments name the scripts in guest/ to run.
# shellcheck source=selftests/command/host.sh
. "$(dirname "$0")/../command/host.sh"

bash=$(cached bash-arm64 fill_bash) || exit
guest_program replay "$TESTS/command/replay.c" "$TESTS/lib/capture.c" "$TESTS"/models/*.c

"$BED/run.sh" 6.12 --quick --configfs --module spidev --dts "$TESTS/add/board.dts" \
	--add "$bash/bash:/bin/bash" \
	--add "$GUEST_PROGRAMS/replay:/bin/replay" \
	--add "$TESTS/add:/add" \
	--add "$TESTS/command/refuses.sh:/tests/refuses.sh" \
	-- "/add/guest/run.sh ${*:-$(names_in "$TESTS/add/guest" .sh lib run bench | xargs)}"
