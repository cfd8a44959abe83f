# shellcheck shell=bash
# The time of "ledstrip change" on a lit strip: selftests/add/test-add.sh bench
# shellcheck source=selftests/add/guest/lib.sh
. /add/guest/lib.sh

ledstrip add shelf length=300 >/dev/null
ledstrip add sink strip=shelf pixels=0-29
ledstrip config shelf gamma=2.2 limit=2A
ledstrip fill shelf orange
for order in rgb grb rgb grb rgb; do
	start=${EPOCHREALTIME/./}
	ledstrip change shelf order=$order
	tap_result $? "a change of 300 pixels: $(((${EPOCHREALTIME/./} - start) / 1000)) ms"
done
finish
