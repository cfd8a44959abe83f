# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Errors that say what to do next. This takes the strips away, so it runs last.
# shellcheck source=selftests/command/guest/lib.sh
. /command-tests/lib.sh

as_user() {
	su user -c "ledstrip $*"
}

refuses 'several strips and no name' 1 'Choose from: lamp left' ledstrip fill blue
refuses 'a mistyped name' 1 "no strip is named 'shelv'" ledstrip fill shelv red
refuses 'a path for a name' 1 'no strip is named' ledstrip off ../ledstrip/shelf

refuses 'no udev rule' 1 'The udev rule has not given it' as_user fill shelf red
echo 'leds:x:900:' >>/etc/group
chgrp leds /dev/ledstrip/shelf $CLASS/shelf/frame
chmod g+rw /dev/ledstrip/shelf $CLASS/shelf/frame
refuses 'not in the group' 1 'usermod -aG leds' as_user fill shelf red
sed -i '/^leds/s/$/user/' /etc/group
as_user fill shelf red && as_user set shelf 0 blue
status=$?
expect 'a member needs no root' "0 0000ff $(repeat 5 ff0000)" "$status $(lit shelf)"

echo 1000 >$SIM/bus3/fail
refuses 'a failing bus' 1 "right: Input/output error; 'sudo dmesg'" ledstrip fill right red
refuses 'among all the strips too' 1 "right: Input/output error" ledstrip off --all
check 'and those after it still go dark' eventually is_lit shelf "$(repeat 6 000000)"
echo 0 >$SIM/bus3/fail

rm /dev/ledstrip/lamp
refuses 'no device node' 1 devtmpfs ledstrip off lamp

echo 1 >$SIM/bus1/stall
ledstrip rainbow long 2>log &
sleep 1
kill -INT $!
reap $!
expect 'Ctrl-C gets out of a stuck bus' '1 1' "$? $(grep -c 'does not respond' log)"
echo 0 >$SIM/bus1/stall

ledstrip rainbow panel 2>log &
sleep 1
unbind panel
reap $!
expect 'an effect notices that its strip has gone' '1 1' "$? $(grep -c 'panel has gone away' log)"

serve log red
unbind red
reap $!
expect 'so does an idle server' '1 1' "$? $(grep -c 'red has gone away' log)"

for name in left right lamp long 'tv"2' wrt zoned; do
	unbind "$name"
done
lights 'with one strip, fill needs no name' shelf "$(repeat 6 00ff00)" fill green
lights 'nor does set' shelf "ff0000 $(repeat 5 00ff00)" set 0 255 0 0
send raw '07*18' >clip
lights 'nor play' shelf "$(repeat 6 070707)" play clip
lights 'nor an effect' shelf "$(repeat 6 070707)" chase red --duration 50ms
lights 'nor off' shelf "$(repeat 6 000000)" off

unbind shelf
for command in list 'fill red' 'off --all' show serve; do
	refuses "no strip: $command" 1 'no strip found' sh -c "ledstrip $command"
done
expect 'no strip: --json is still JSON' '[]' "$(ledstrip list --json 2>/dev/null)"

rmmod leds-strip
refuses 'no module' 1 'module is not loaded' ledstrip fill red
finish
