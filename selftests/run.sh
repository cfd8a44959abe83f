#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Run suites, $JOBS at a time, as one KTAP stream that ends with the totals.
#
#   run.sh TIER|SUITE...
#
# The file "tiers" lists both. A suite may also be named by its path.
# shellcheck source=selftests/qemu/lib.sh
. "$(dirname "$0")/qemu/lib.sh"

logs=$(mktemp -d)
export logs

# suites_of TIER|SUITE: print the suites that it stands for, each with its arguments.
suites_of() {
	awk -v name="${1##*selftests/}" '
		/^[a-z]/ && ($1 == name || $2 == name) { $1 = ""; print substr($0, 2); found = 1 }
		END { exit !found }' "$TOP/selftests/tiers" ||
		die "selftests/tiers has no tier or suite '$1'"
}

# run NUMBER SUITE: leaves the suite's output and, at its end, its status in $logs.
run() {
	local status=0 suite

	read -ra suite <<<"$2"
	export LEDSTRIP_GUESTS=$GUESTS
	[ "$slot" = 0 ] || export LEDSTRIP_BUILD=$BUILD/job-$slot
	"$TOP/selftests/${suite[0]}" "${suite[@]:1}" >>"$logs/$1" 2>&1 || status=$?
	echo "# $SECONDS s" >>"$logs/$1"
	echo $status >"$logs/$1.status"
}

# follow NUMBER: print that suite's output as it comes, and return its status.
follow() {
	while [ -d "$logs" ] && [ ! -s "$logs/$1.status" ]; do
		sleep 0.5
	done &
	tail -n +1 -s 0.5 -f --pid=$! "$logs/$1"
	return "$(cat "$logs/$1.status" 2>/dev/null || echo 1)"
}

report() {
	# shellcheck source=selftests/lib/tap.sh
	. "$TOP/selftests/lib/tap.sh"
	for suite; do
		[ -d "$logs" ] || exit
		nest "${suite/.sh/}" follow $((tap_count + 1))
	done
	finish
}

trap 'rm -rf "$logs"' EXIT
[ $# -gt 0 ] || die "usage: run.sh TIER|SUITE..."
for name; do
	suites_of "$name"
done >"$logs/suites"
mapfile -t suites <"$logs/suites"
set -- "${suites[@]}"
(cd "$logs" && seq $# | xargs touch)
report "$@" | tee "$logs/all" &

export -f run
slot=0
for ((i = 1; i <= $#; i++)); do
	printf '%s\0' "$i" "${!i}"
done | xargs -0 -n 2 -P "${JOBS:-$(nproc)}" --process-slot-var=slot bash -c 'run "$@"' run ||
	die "a suite was killed"
wait
awk -f "$TOP/selftests/lib/totals.awk" "$logs/all"
