# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Second boot: use the strips without root, then add some more.
# shellcheck source=selftests/package/guest/checks.sh
. /test/checks.sh

driver=/sys/bus/spi/drivers/leds-strip
other=$LEDS/other:rgb:pixel-0

# shellcheck disable=SC2317 # Called by check.
rebind() {
	local devices device

	devices=$(cd "$driver" && echo spi*)
	for device in $devices; do
		echo "$device" >"$driver/unbind" || return
	done
	[ ! -e "$STRIPS/shelf" ] || return
	for device in $devices; do
		echo "$device" >"$driver/bind" || return
	done
}

# blink LED: a trigger's files appear after the LED does.
blink() {
	echo timer >"$1/trigger" && udevadm settle && as member "echo 250 >${1@Q}/delay_on"
}

# One Open Pixel Control message, as soon as the service listens.
# shellcheck disable=SC2317 # Called by check.
send_message() {
	for _ in {1..50}; do
		printf '\0\0\0\014ABCDEFGHIJKL' >/dev/tcp/127.0.0.1/7890 && return
		sleep 0.2
	done
	return 1
}

# seeks_broker PORT: the MQTT service has opened the strips, and tried to connect on loopback.
# shellcheck disable=SC2317 # Called by check.
seeks_broker() {
	for _ in {1..120}; do
		journalctl -u ledstrip-mqtt | grep "no connection to localhost port $1" && return
		sleep 0.5
	done
	journalctl -u ledstrip-mqtt
	return 1
}

# This guest follows the host's clock, so its frames may well be late.
# shellcheck disable=SC2317 # Called by check.
healthy() {
	local said

	said=$(as member "ledstrip doctor")
	grep '^shelf: 4 ws2812b' <<<"$said" && ! grep ^Problem <<<"$said" | grep -v 'were late'
}

udevadm settle
check "the module loaded by itself" loaded
expect "it is the one that DKMS built" "/lib/modules/$(uname -r)/updates/dkms/leds-strip.ko" \
	"$(modinfo -n leds-strip)"
check "the strip has the chip select that spidev had" \
	grep '/bus0/.*/spi[0-9]*\.0$' <(realpath "$STRIPS/shelf/device")
check "there is another LED to keep out of" test -e "$other/brightness"
check_access "after boot"
check "the doctor finds nothing wrong" healthy

check "echo lights a pixel" lights \
	"ledstrip off shelf && cd $LEDS/shelf:rgb:pixel-2 && echo 255 0 0 >multi_intensity &&
		echo 255 >brightness" \
	shelf "000000 000000 ff0000 000000"
check "frame takes a picture" lights "printf abcdefghijkl >$STRIPS/shelf/frame" \
	shelf "616263 646566 676869 6a6b6c"
check "a group's device takes a stream" lights "printf 123456 >/dev/ledstrip/${WALL@Q}" \
	desk "313233 343536"
check "the command tells an outsider to join the group" \
	grep 'Join the leds group' <(as outsider "ledstrip fill shelf red" 2>&1)

modprobe ledtrig-timer
check "a member can set a trigger's files" blink "$LEDS/$LAMP"
check "but not those of another LED" grep 'Permission denied' <(blink "$other" 2>&1)

check "a member saves a setting" as member "ledstrip config desk gamma=2.2"
check "the strips unbind and bind" rebind
check_access "after rebind"
expect "udev has brought the setting back" 2.2 "$(cat "$STRIPS/desk/gamma")"

expect "the network service is off" "disabled inactive" \
	"$(systemctl is-enabled ledstrip-serve) $(systemctl is-active ledstrip-serve)"
echo OPTIONS=shelf >/etc/default/ledstrip-serve
check "it can be switched on" systemctl enable --now ledstrip-serve
check "it takes a message" send_message
check "and lights the strip" shows shelf "414243 444546 474849 4a4b4c"

# The guest has no network but loopback.
echo 'OPTIONS="shelf --listen :: --sacn 1 --artnet 0"' >/etc/default/ledstrip-serve
systemctl restart ledstrip-serve
check "it starts with sACN and Art-Net" send_message
printf 'Art-Net\0\0\x50\0\x0e\0\0\0\0\0\x0cabcdefghijkl' >/dev/udp/127.0.0.1/6454
check "and shows a universe" shows shelf "616263 646566 676869 6a6b6c"
check "its sandbox refuses it nothing" fails grep -i cannot <(journalctl -u ledstrip-serve)

systemctl stop ledstrip-serve
ledstrip off shelf
check "a strip can have a server of its own" systemctl enable --now ledstrip-serve@shelf
check "that takes a message" send_message
check "and lights it" shows shelf "414243 444546 474849 4a4b4c"

expect "the MQTT service is off" "disabled inactive" \
	"$(systemctl is-enabled ledstrip-mqtt) $(systemctl is-active ledstrip-mqtt)"
echo 'OPTIONS="--broker localhost"' >/etc/default/ledstrip-mqtt
systemctl enable --now ledstrip-mqtt
check "it runs without a password" seeks_broker 1883
check "it has a folder for its lights" test -d /var/lib/ledstrip-mqtt/
echo secret | install -D -m 600 /dev/stdin /etc/ledstrip/mqtt-password
echo 'OPTIONS="--broker localhost --tls --username lamp' \
	'--password-file /run/credentials/ledstrip-mqtt.service/password"' >/etc/default/ledstrip-mqtt
systemctl restart ledstrip-mqtt
check "and with one that only root can read" seeks_broker 8883

echo 7 dln2 >$SIM/adapter
check "root adds a strip in place of spidev" ledstrip add porch spi=/dev/spidev4.0 chip=ws2812b length=3
check "one on a free chip select" ledstrip add shed spi=spi5.0 chip=apa102 length=2
check "one on a USB adapter" ledstrip add stick chip=apa102 length=1
check "a zone" ledstrip add step strip=porch pixels=0-1
check "and a group" ledstrip add yard strips=porch,shed
check "a member cannot" fails as member "ledstrip change shed length=9"
udevadm settle
check "a member lights the zone" as member \
	"cd $LEDS/step && echo 1 2 3 >multi_intensity && echo 255 >brightness"
check "the strip shows it" eventually was_sent front ws2812b "010203 010203 000000"
check "and turns it off by its name" as member "ledstrip off step"
check "which the strip shows too" eventually was_sent front ws2812b "000000 000000 000000"
check "a member saves their settings" as member "ledstrip config porch startup=0a0b0c &&
	ledstrip config shed startup=red && ledstrip config stick startup=blue &&
	ledstrip config yard limit=2A"
finish
