#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Every chip in the driver's table has a model with the same figures, and the lists that
# are generated from the table are up to date. bindings/ compares the binding with it.
# shellcheck source=selftests/qemu/lib.sh
. "$(dirname "$0")/../qemu/lib.sh"
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

need gcc libc6-dev cpp || exit
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Each line has the order, bits, inversion, need of refresh, T0H, T1H, period and reset.
"$TOP/tools/chips/table.sh" '{
	printf "%s %s %d %d %d %d-%d %d-%d %d %d\n", compatible, order, bits, inverted,
		has("REFRESH_MS"), arg("T0H", 1), arg("T0H", 2), arg("T1H", 1), arg("T1H", 2),
		arg("PERIOD", 1), arg("RESET_US", 1) * 1000
}' >"$work/driver" || die "cannot read the table of chips"

cd "$TOP/selftests/models" || exit
gcc -o "$work/list" ./*.c -x c - <<'END' || die "cannot build the models"
#include <stdio.h>
#include "model.h"

int main(void)
{
	for (const struct model_part *p = model_parts; p < model_parts + model_part_count; p++)
		printf("%s %s %u %d %d %u-%u %u-%u %u %u\n", p->compatible, p->order, p->bits,
		       p->inverted, p->keeps_alive, p->t0h.min, p->t0h.max, p->t1h.min,
		       p->t1h.max, p->period, p->reset);
}
END
"$work/list" >"$work/models"

while read -r chip _; do
	expect "$chip: the driver and the model agree" "$(grep "^$chip " "$work/models")" \
		"$(grep "^$chip " "$work/driver")"
done < <(sort -u -k 1,1 "$work/driver" "$work/models")
check "the command, the overlays and the manual list the table's chips" \
	"$TOP/tools/chips/lists.sh" --check
finish
