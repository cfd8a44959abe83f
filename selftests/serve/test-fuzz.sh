#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The DDP and OPC parsers, fuzzed under ASan and UBSan. FUZZ_SEED and
# FUZZ_ROUNDS choose another or a longer run.
# shellcheck source=selftests/serve/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

seed=${FUZZ_SEED:-1}
rounds=${FUZZ_ROUNDS:-5000}

need gcc libc6-dev
mkdir -p "$PROGRAMS"
quietly gcc "${SANITIZE[@]}" "${WARNINGS[@]}" -I"$TOP/tools/ledstrip" -DVERSION='"1"' \
	-o "$PROGRAMS/fuzz" "$TOP"/selftests/serve/{fuzz,fuzzing}.c \
	"$TOP"/tools/ledstrip/serve/{ddp,opc,receiver}.c \
	"$TOP"/tools/ledstrip/lib/{failure,picture}.c

for protocol in ddp opc; do
	check "$protocol parser, seed $seed, $rounds rounds" \
		"$PROGRAMS/fuzz" $protocol "$seed" "$rounds"
done
finish
