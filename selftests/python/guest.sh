# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Scripts run by a user without root, through the real driver to the chip models.
# shellcheck source=selftests/command/guest/lib.sh
. /command-tests/lib.sh

# Python needs its own C library here, so this script is its sys.executable.
cat >/python/bin/python <<'END'
#!/bin/sh
export PYTHONEXECUTABLE=/python/bin/python
exec /python/lib/ld-linux-aarch64.so.1 --library-path /python/lib /python/bin/python3 "$@"
END
chmod 755 /python/bin/python

# python ARGUMENTS: as the user.
python() {
	su user -c "PYTHONPATH=/package exec timeout -s KILL 120 /python/bin/python -BS $*"
}

# run OPTIONS <SCRIPT: print what it says, and its status.
run() {
	cat >script.py
	python -m ledstrip "$1" script.py 2>&1
	echo $?
}

chmod 755 .
expect 'a user outside the leds group is told to join it' \
	"ledstrip: cannot open /dev/ledstrip/shelf: Permission denied
Join the leds group: 'sudo usermod -aG leds \$USER', then log in again.
1" "$(run '--strip shelf' </dev/null)"

# What the udev rule and usermod do.
echo 'leds:x:900:user' >>/etc/group
chgrp leds /dev/ledstrip/*
chmod 660 /dev/ledstrip/*

said=$(run '--strip panel' <<'END'
import os
from rpi_ws281x import Color, PixelStrip

print(os.geteuid())
strip = PixelStrip(6, 10)
strip.begin()
for step in range(1, 31):
    strip[:] = Color(step, 0x40, 0x80)
    strip.show()
END
)
expect 'an rpi_ws281x script runs without root' '1000 0' "$(xargs <<<"$said")"
expect 'the chips show each of its frames, in order' \
	"$(for step in {1..30}; do repeat 6 "$(printf %02x4080 "$step")"; done)" \
	"$(panel_frames | cut -d ' ' -f 2-)"

echo 'import neopixel; neopixel.NeoPixel(10, 6).fill(4)' >helper.py
said=$(run '--strip panel' <<'END'
import multiprocessing, neopixel, subprocess, sys

def light(blue):
    neopixel.NeoPixel(10, 6).fill(blue)

if __name__ == "__main__":
    light(1)
    for blue, method in (2, "fork"), (3, "spawn"):
        child = multiprocessing.get_context(method).Process(target=light, args=(blue,))
        child.start()
        child.join()
    subprocess.run([sys.executable, "-B", "helper.py"], check=True)
    light(5)
END
)
expect "the chips show the frames of a script's child processes, in order" \
	"0 $(for blue in {1..5}; do repeat 6 "00000$blue"; done)" \
	"$said $(panel_frames | cut -d ' ' -f 2-)"

said=$(run '--strip lamp --strip wall' <<'END'
import adafruit_dotstar, board, neopixel

neopixel.NeoPixel(board.D18, 2, bpp=4)[:] = [(1, 2, 3, 4), (9, 9, 9)]
adafruit_dotstar.DotStar(board.SCK, board.MOSI, 2).fill(0x102030)
neopixel.NeoPixel(board.D21, 3).fill(0x405060)
END
)
expect "Adafruit's libraries light an RGBW strip, and a group's members by pin" \
	'0 01020304 00000009 102030 102030 405060 405060 405060' \
	"${said##*$'\n'} $(lit lamp left right)"

# The queue of the long strip is nearly always full, so the alarm finds show() waiting.
said=$(run '--strip long' <<'END'
import signal, neopixel

pixels = neopixel.NeoPixel(10, 1400)
signal.signal(signal.SIGALRM, signal.default_int_handler)
try:
    signal.alarm(1)
    while True:
        pixels.fill(0x010203)
except KeyboardInterrupt:
    pixels.fill(0x0a0b0c)
END
)
expect 'a script that is interrupted in show() can still show a whole frame' \
	"0 $(repeat 1400 0a0b0c)" "$said $(lit long)"

# ends_effect NAME EFFECT-STRIP SCRIPT-STRIP: both cover the strip "right".
ends_effect() {
	local said

	start right ledstrip rainbow "$2"
	said=$(run "--strip $3" <<<'import neopixel; neopixel.NeoPixel(10, 5).fill(0x010203)')
	# An effect that this has to end puts back the earlier picture.
	kill $! 2>/dev/null
	reap $!
	expect "$1" "0 0 $(repeat 3 010203)" "$? ${said##*$'\n'} $(lit right)"
}

ledstrip off wall
ends_effect "a script's frame ends an effect, and stays" right right
ledstrip off wall
ends_effect "a script on a member ends its group's effect" wall right
ledstrip off wall
ends_effect "a script on a group ends its member's" right wall

start shelf ledstrip rainbow shelf
kill -STOP $!
said=$(run '--strip shelf' <<'END'
import neopixel

pixels = neopixel.NeoPixel(10, 6)
for blue in range(10):
    pixels.fill(blue)
END
)
expect 'a suspended effect is named once, and passed over' \
	"ledstrip: another program is lighting shelf and does not answer; is it suspended?
0 $(repeat 6 000009)" "$said $(lit shelf)"
{ kill -KILL $! && wait $!; } 2>/dev/null

start shelf ledstrip rainbow shelf
effect=$!
said=$(run '--strip shelf' <<'END'
import neopixel, os

pixels = neopixel.NeoPixel(10, 6)
pixels.fill(1)
os.system("ledstrip fill shelf 040506")
END
)
kill $effect 2>/dev/null
reap $effect
expect 'between its frames a script holds up no other source' "0 $(repeat 6 040506)" \
	"$said $(lit shelf)"

# spi_device STRIP
spi_device() {
	basename "$(realpath "$CLASS/$1/device")"
}

# On the simulated controller, the command can name a pin only by its signal.
pin="ledstrip: the script names GPIO 18, but the data wire of shelf belongs on the MOSI pin of \
$(spi_device shelf | cut -d . -f 1)"
script='import neopixel; neopixel.NeoPixel(18, 6, pixel_order="RGB").fill(0x010203)'
expect "a pin and an order that are not the strip's are named" "$pin
ledstrip: the script's colour order is RGB, and that of shelf is GRB; \
if the colours come out wrong, add --wire-order
0 $(repeat 6 010203)" "$(run '--strip shelf' <<<"$script") $(lit shelf)"
expect "--wire-order sends the script's order" "$pin
0 $(repeat 6 020103)" "$(run '--strip shelf --wire-order' <<<"$script") $(lit shelf)"

left=$(spi_device left) lamp=$(spi_device lamp)
said=$(run '' <<END
import os, spidev

assert os.path.exists("/dev/spidev${left#spi}")
with open("/dev/spidev${left#spi}", "wb", 0) as apa102:
    for part in ("00000000", "ff030201", "ff060504", "ffffffff"):
        apa102.write(bytes.fromhex(part))

sk6812 = spidev.SpiDev()
sk6812.open_path("/dev/spidev${lamp#spi}")
sk6812.xfer2([0xf8 if byte << bit & 0x80 else 0xc0 for byte in range(1, 9) for bit in range(8)],
             6400000)
END
)
expect "bytes for spidev light the strip that has the device's place" \
	'0 010203 040506 02010304 06050708' "$said $(lit left lamp)"

fill='import neopixel; neopixel.NeoPixel(10, 3).fill(0x010203)'
ledstrip fill kitchen '#0a0b0c'
echo default-on >/sys/class/leds/alarm/trigger
expect 'a script keeps to its zone, and spares a triggered pixel there' \
	'0 010203 0a0b0c 010203 0a0b0c 0a0b0c 0a0b0c' "$(run '--strip sink' <<<"$fill") $(lit kitchen)"

cat >own.py <<'END'
import ledstrip

for name, color in (("kitchen/hob", (4, 5, 6)), ("alarm", (7, 8, 9))):
    with ledstrip.Strip(name) as zone:
        print(len(zone))
        zone.fill(color)
        zone.show()
END
expect 'Strip() takes a zone, or a pixel by its own name' \
	'3 1 010203 070809 010203 040506 040506 040506' "$(python own.py 2>&1 | xargs) $(lit kitchen)"
echo none >/sys/class/leds/alarm/trigger

# beside NAME ZONE running|ended: a script lights the sink while an effect runs on ZONE.
beside() {
	local said state=ended

	ledstrip fill kitchen '#0a0b0c'
	start kitchen ledstrip rainbow "$2"
	said=$(run '--strip sink' <<<"$fill")
	[ "$3" = running ] || reap $!
	kill $! 2>/dev/null && state=running && reap $!
	expect "$1" "0 $3 $(repeat 3 010203) $(repeat 3 0a0b0c)" "$said $state $(lit kitchen)"
}

beside 'an effect on another zone runs on' hob running
beside 'an effect on the same zone ends' sink ended
beside 'one on an overlapping zone ends, and puts its other pixels back' middle ended
beside 'so does one on the whole strip' kitchen ended

start kitchen ledstrip rainbow hob
effect=$!
ledstrip set kitchen 2-3 white --fade 10m &
eventually sh -c "ls -l /proc/$!/fd | grep -q signalfd"
run '--strip sink' <<<"$fill" >/dev/null
check 'and a fade that runs beside an effect on another zone' eventually test ! -e /proc/$!/fd/0
kill $! $effect 2>/dev/null
wait

# The script's first pin has taken the sink, so the helper's pin gets the hob.
echo 'import neopixel; neopixel.NeoPixel("other", 3).fill(0x040506)' >helper.py
start kitchen ledstrip rainbow hob
effect=$!
said=$(run '--strip sink --strip hob' <<END
import subprocess, sys
$fill
subprocess.run([sys.executable, "-B", "helper.py"], check=True)
END
)
reap $effect
expect "a helper lights the next zone, and ends the effect there" \
	"0 0 $(repeat 3 010203) $(repeat 3 040506)" "$? $said $(lit kitchen)"

said=$(run '--strip hob' <<'END'
import neopixel, os, sys

if os.fork():
    sys.exit(os.waitstatus_to_exitcode(os.wait()[1]))
os.closerange(3, 256)
neopixel.NeoPixel(10, 3).fill(0x070809)
END
)
expect 'a daemon that has closed all descriptors lights its zone' \
	"0 $(repeat 3 010203) $(repeat 3 070809)" "$said $(lit kitchen)"

said=$(run '--strip hob' <<'END'
import signal, neopixel

pixels = neopixel.NeoPixel(10, 3)
signal.signal(signal.SIGALRM, lambda *unused: None)
signal.setitimer(signal.ITIMER_REAL, 0.001, 0.0007)
for blue in range(200):
    pixels.fill(blue)
signal.setitimer(signal.ITIMER_REAL, 0)
END
)
expect "a signal does not fail a zone's frame" "0 $(repeat 3 010203) $(repeat 3 0000c7)" \
	"$said $(lit kitchen)"

cat >own.py <<'END'
import ledstrip

print(*(name for name in ledstrip.names() if "warm" in name))
with ledstrip.Strip("warm") as strip:
    print(len(strip), *strip.channels)
    strip.fill((1, 2, 3, 4, 5))
    strip[1] = (6, 7, 8)
    strip.show()
END
expect 'import ledstrip lights a group of five channels, without the runner' \
	'warm warm-a warm-b 2 red green blue white amber 0102030405 0607080000' \
	"$(python own.py 2>&1 | xargs) $(lit warm-a warm-b)"

script='import neopixel; neopixel.NeoPixel(10, 6).fill(0x112233)'
echo "$script" >script.py
refuses 'with several strips, one must be chosen' 1 'choose a strip with --strip NAME, from: ' \
	python -m ledstrip script.py
refuses 'a wrong name is answered with the right ones' 1 "no strip is named 'shlef'; choose from" \
	python -m ledstrip --strip shlef script.py

echo 1000 >$SIM/bus0/fail
refuses 'a failing bus fails the run' 1 'cannot write to shelf: Input/output error' \
	python -m ledstrip --strip shelf script.py
echo 0 >$SIM/bus0/fail

before=$(frame_count panel)
run '--strip panel' >log <<'END' &
import neopixel

pixels = neopixel.NeoPixel(10, 6)
while True:
    pixels.show()
END
eventually has_sent panel $((before + 3))
unbind panel
reap $!
expect 'a strip that goes away ends the script, with one message' \
	"ledstrip: cannot write to panel: No such device
It has gone away; 'ledstrip list' shows what is left.
1" "$(cat log)"

for strip in "$CLASS"/*; do
	[[ $strip == */shelf || ! -e $strip/chip ]] || unbind "${strip##*/}"
done
expect 'the only strip needs no name' "0 $(repeat 6 112233)" "$(run '' <<<"$script") $(lit shelf)"

unbind shelf
refuses 'no strip at all' 1 'no strip found' python -m ledstrip script.py
finish
