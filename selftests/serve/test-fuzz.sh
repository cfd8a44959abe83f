#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The protocols' parsers, fuzzed under ASan and UBSan. FUZZ_SEED and
# FUZZ_ROUNDS choose another or a longer run.
# shellcheck source=selftests/serve/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

seed=${FUZZ_SEED:-1}
rounds=${FUZZ_ROUNDS:-5000}

# build FUZZER PART...: with those files of tools/ledstrip/serve.
build() {
	local parts=("${@:2}" receiver ../lib/{failure,picture})

	parts=("${parts[@]/#/$TOP/tools/ledstrip/serve/}")
	quietly gcc "${SANITIZE[@]}" "${WARNINGS[@]}" -D_GNU_SOURCE -DVERSION='"1"' \
		-I"$TOP/tools/ledstrip" -o "$PROGRAMS/$1" "$TOP"/selftests/serve/{"$1",fuzzing}.c \
		"${parts[@]/%/.c}"
}

# fuzz FUZZER PROTOCOL ROUNDS
fuzz() {
	check "$2 parser, seed $seed, $3 rounds" "$PROGRAMS/$1" "$2" "$seed" "$3"
}

need gcc libc6-dev
mkdir -p "$PROGRAMS"
build fuzz ddp opc
build fuzz-dmx sacn artnet dmx claims

fuzz fuzz ddp "$rounds"
fuzz fuzz opc "$rounds"
fuzz fuzz-dmx sacn $((rounds / 2))
fuzz fuzz-dmx artnet $((rounds / 2))
finish
