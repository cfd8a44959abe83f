# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# ledstrip config and restore, on the driver.
# shellcheck source=selftests/command/guest/lib.sh
. /command-tests/lib.sh

STORE=/var/lib/ledstrip
mkdir -p /var/lib

# driver STRIP FILE...
driver() {
	(cd "$CLASS/$1" && cat "${@:2}" | xargs)
}

rebind() {
	local device

	device=$(basename "$(realpath "$CLASS/$1/device")")
	echo "$device" >$DRIVER/unbind
	echo "$device" >$DRIVER/bind
	eventually test -e "/dev/ledstrip/$1"
}

lights 'with nothing saved, restore is silent' shelf "$(repeat 6 000000)" restore -- shelf

ledstrip config panel brightness=50% gamma=2.2 limit=800mA white_balance=255 176 240 startup=red
expect 'config applies the settings' '128 2.2 800000 255 176 240' \
	"$(driver panel brightness gamma current_limit_ua white_balance)"
rebind panel
expect 'a strip that is bound again has lost them' '255 2000000' \
	"$(driver panel brightness current_limit_ua)"
panel_frames >/dev/null
ledstrip restore panel
expect 'restore brings them back' '128 2.2 800000 255 176 240' \
	"$(driver panel brightness gamma current_limit_ua white_balance)"
expect 'and only then lights the startup colour' "$(repeat 6 380000)" \
	"$(panel_frames | cut -d' ' -f2- | uniq | grep -v "$(repeat 6 000000)")"

refuses "a limit above the device tree's" 2 'allows 2A at most' \
	ledstrip config panel brightness=1 limit=3A
refuses 'a setting that the chip lacks' 2 'only APA102-type' ledstrip config panel high_depth=1
refuses "a member's setting on a group" 2 'it is a group' ledstrip config wall brightness=1
ledstrip config left high_depth=on dither=1
ledstrip config lamp auto_white=1
expect 'chips that have them' '1 1 1' "$(driver left high_depth dither) $(driver lamp auto_white)"
ledstrip config left high_depth=0 dither=0
ledstrip config lamp auto_white=0

chmod a+w $STORE $CLASS/panel/brightness
refuses 'a file that the user may not write' 1 'cannot give panel gamma=1.5' \
	su user -c 'ledstrip config panel brightness=9 gamma=1.5'
expect 'none of that changed anything' '128 brightness=128' \
	"$(driver panel brightness) $(grep brightness $STORE/panel.conf)"
su user -c 'ledstrip config panel brightness=9'
expect "a user replaces root's file" '9 brightness=9' \
	"$(driver panel brightness) $(grep brightness $STORE/panel.conf)"
chmod go-w $STORE $CLASS/panel/brightness
refuses 'a folder that the user may not write' 1 'cannot save settings in' \
	su user -c 'ledstrip config panel matrix=3x2'

# The lock stays behind if config is killed, here while it waits to read a setting.
mkfifo pipe
mount --bind pipe $CLASS/panel/dither
ledstrip config panel dither=default &
exec {pipe}>pipe
kill -KILL $!
wait $! 2>/dev/null
exec {pipe}>&-
umount $CLASS/panel/dither
refuses 'that user cannot open the lock to read' 1 'Permission denied' \
	su user -c "cat $STORE/.lock"
refuses 'or to write' 1 'Permission denied' su user -c "echo | tee -a $STORE/.lock"

ledstrip config right brightness=0
ledstrip config wall startup=blue limit=1.5A
expect "a group's limit" 1500000 "$(driver wall current_limit_ua)"
echo 255 >$CLASS/right/brightness
ledstrip restore wall
expect "a group's startup colour waits for its members' settings" \
	"0000ff 0000ff $(repeat 3 000000)" "$(lit left right)"

ledstrip config right brightness=default
ledstrip config wall limit=default
ledstrip config panel {brightness,gamma,limit,white_balance}=default
expect 'default gives back what the driver began with' '255 1.0 2000000 255 255 255' \
	"$(driver panel brightness gamma current_limit_ua white_balance)"
rm -r $STORE
finish
