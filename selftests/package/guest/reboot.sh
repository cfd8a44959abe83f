# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Third boot: two buses have swapped numbers, and the USB adapter is not plugged in. The
# added strips must come back. Then remove the package, and try "make install".
# shellcheck disable=SC2317 # Functions are called by name, through check and eventually.
# shellcheck source=selftests/package/guest/checks.sh
. /test/checks.sh

SAVED=/etc/ledstrip/strips

all_are_added() {
	udevadm settle && [ -z "$(systemctl list-jobs --no-legend 'ledstrip-add@*')" ]
}

failed_units() {
	systemctl list-units --failed --plain --no-legend 'ledstrip-add@*' | cut -d ' ' -f 1
}

device_of() {
	basename "$(realpath "$STRIPS/$1/device")"
}

has_limit() {
	[ "$(cat "$STRIPS/yard/current_limit_ua")" = 2000000 ]
}

leftovers() {
	find /boot /etc /usr /var/lib/{dkms,ledstrip} -name '*ledstrip*' -o -name 'leds-strip*' \
		2>/dev/null | paste -sd " "
}

check "the services for the controllers end" eventually all_are_added
expect "none has failed, though one strip has no controller" "" "$(failed_units)"
expect "the strips have followed their controllers" "spi5.0 spi4.0" \
	"$(device_of porch) $(device_of shed)"
check "one has its startup colour" eventually was_sent front ws2812b "0a0b0c 0a0b0c 0a0b0c"
check "so has the other" eventually was_sent back apa102 "ff0000 ff0000"
check "the group has its limit" eventually has_limit
udevadm settle
expect "a member can write their devices, files and LEDs" 5 "$(writable member | grep -cxF \
	"$(printf '%s\n' /dev/ledstrip/{porch,yard} "$STRIPS/shed/frame" \
		"$LEDS"/{step,porch:rgb:pixel-2}/brightness)")"
expect "an outsider can write none" "" "$(writable outsider)"

check "the adapter's strip is not there yet" test ! -e "$STRIPS/stick"
ledstrip fill shed 00ff00
echo 7 dln2 >$SIM/adapter
check "it lights when the adapter is plugged in" eventually was_sent bus7 apa102 0000ff
eventually all_are_added
expect "the other strips keep their pictures" "00ff00 00ff00" \
	"$(od -An -tx1 -w3 -v "$STRIPS/shed/frame" | tr -d ' ' | xargs)"
echo >$SIM/adapter
eventually all_are_added
check "it goes when the adapter is unplugged" test ! -e "$STRIPS/stick"
echo nonsense >$SAVED/damaged.conf
echo 7 dln2 >$SIM/adapter
check "and comes back, though another file is damaged" eventually was_sent bus7 apa102 0000ff
eventually all_are_added
check "the journal names that file" eventually sh -c "journalctl | grep $SAVED/damaged.conf"
rm $SAVED/damaged.conf

check "an upgrade says that the old driver stays loaded" \
	grep 'until the next boot' <(/usr/share/ledstrip/setup add 2>&1)
descriptions=$(cat $SAVED/*)
check "apt purges the package" apt-get purge -y ledstrip
expect "the services have stopped" "inactive inactive" \
	"$(systemctl is-active ledstrip-serve@shelf ledstrip-mqtt | xargs)"
rm /etc/default/ledstrip-{serve,mqtt} /etc/ledstrip/mqtt-password
expect "nothing is left but the descriptions" /etc/ledstrip "$(leftovers)"
expect "which are as they were" "$descriptions" "$(cat $SAVED/*)"

find /sys/kernel/config/ledstrip -mindepth 2 -type d -delete
check "without live descriptions, both modules unload" rmmod leds-strip-configfs leds-strip
groupdel leds

# What "make install" runs once everything is built.
check "a plain installation works too" /test/source/tools/packaging/install.sh install
usermod -aG leds member
# The shell remembers /usr/bin/ledstrip, but the command is now in /usr/local/bin.
hash -r
check "it brings the added strips back" test -e "$STRIPS/yard"
for name in yard step porch shed stick; do
	check "$name can be removed" ledstrip remove $name
done
check "spidev has its device back" eventually test -e /dev/spidev5.0
check_access "plain installation"
check "and can be undone" /test/source/tools/packaging/install.sh uninstall
expect "which leaves only the user's folders" "/etc/ledstrip /var/lib/ledstrip" "$(leftovers)"
finish
