#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The folder of saved settings: its lock, drafts that are left in it, and when it cannot be written.
# shellcheck source=selftests/command/mock.sh
. "$(dirname "$0")/mock.sh"
enter_mock util-linux
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"
# shellcheck source=selftests/command/refuses.sh
. "$TOP/selftests/command/refuses.sh"

STORE=/var/lib/ledstrip

listing() {
	find $STORE -mindepth 1 -printf '%P\n' | LC_ALL=C sort | xargs
}

mock_strip lamp 8 'red green blue' current_limit_ua=0 brightness=255 gamma=1.0 dither=0
ledstrip config brightness=1

exec {folder}<$STORE {file}<$STORE/lamp.conf
flock "$folder" && flock "$file" || exit
check 'a lock on what anyone can read blocks nothing' timeout 60 ledstrip config brightness=2
exec {folder}<&- {file}<&-

# Reading a pipe keeps config waiting while it holds its lock.
ln -sf "$PWD/pipe" $CLASS/lamp/dither
mkfifo pipe
ledstrip config dither=default &
exec {pipe}>pipe
expect 'only those who may write the folder can open the lock' 220 "$(stat -c %a $STORE/.lock)"
check 'and it is held' test "$(flock -n 3 3>>$STORE/.lock; echo $?)" = 1
kill -KILL $!
wait 2>/dev/null
exec {pipe}>&-
rm $CLASS/lamp/dither

touch $STORE/{.draft-a1B2c3,.draft-notes.txt,other.conf}
ledstrip config brightness=3
expect 'the next change removes what a kill left, and nothing else' \
	'.draft-notes.txt lamp.conf other.conf' "$(listing)"
rm $STORE/{.draft-notes.txt,other.conf}
ledstrip config matrix=9x9 2>/dev/null
expect 'a refusal leaves nothing' lamp.conf "$(listing)"

changes=(limit=1A brightness=9 gamma=2.0 'startup=1,2,3' matrix=4x2)
counts=
for _ in {1..5}; do
	rm $STORE/lamp.conf
	for change in "${changes[@]}"; do
		ledstrip config "$change" &
	done
	wait
	counts+=$(printf '%s\n' "${changes[@]}" | grep -cxFf - $STORE/lamp.conf)
done
expect 'of changes at the same time, none is lost' 55555 "$counts"

mount -o remount,bind,ro /var/lib || exit
refuses 'a read-only folder' 1 "$STORE: it is on a read-only file system" ledstrip config brightness=4
echo 255 >$CLASS/lamp/brightness
ledstrip restore
expect 'restore works all the same' 9 "$(head -n 1 $CLASS/lamp/brightness)"
rm -r mock/lib/ledstrip
refuses 'a read-only /var/lib' 1 '/var/lib is on a read-only file system' ledstrip config brightness=4

# The command may be kept below /var.
cp "$(command -v ledstrip)" .
mount -t tmpfs none /var || exit
refuses 'a missing /var/lib' 1 '/var/lib does not exist' ./ledstrip config brightness=4
expect 'none of them changed the strip' 9 "$(head -n 1 $CLASS/lamp/brightness)"
finish
