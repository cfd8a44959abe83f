# shellcheck shell=bash
# Adding, changing and removing strips and zones.
# shellcheck source=selftests/add/guest/lib.sh
. /add/guest/lib.sh

expect 'add takes the only free bus, and names its pin' 'shelf has 3 ws2812b pixels on spi11.0.
Its data wire belongs on the MOSI pin of spi11.' "$(ledstrip add shelf length=3 2>&1)"
expect 'it is saved' 'spi=spi11.0 controller=bus1 chip=ws2812b length=3' "$(saved shelf)"
ledstrip fill shelf 102030
expect 'it lights' '102030 102030 102030' "$(shows bus1 ws2812b 3)"

ledstrip config shelf limit=1A gamma=1,1,3 white_balance=255,255,0
echo 1 >$CLASS/shelf/dither
works 'a zone' add sink strip=shelf pixels=1-
works 'change' change shelf length=4 order=GRBW
expect 'the chip gets the new order, and the picture stays' '10200000 10200000 10200000 00000000' \
	"$(shows bus1 sk6812 4 GRBW)"
expect 'so do the settings, saved or not' '1000000 1 255 255 0 255 1.0 1.0 3.0 3.0' \
	"$(cat $CLASS/shelf/{current_limit_ua,dither,white_balance,gamma} | xargs)"
works 'and the saved ones fit the new channels' restore shelf
ledstrip config shelf gamma=default
echo 3 >/sys/class/leds/sink/brightness
ledstrip change shelf speed=3MHz
expect 'a dimmed pixel keeps its colour and its brightness apart' '255 255 255 255 3' \
	"$(cat /sys/class/leds/shelf:rgb:pixel-1/{multi_intensity,brightness} | xargs)"
works 'a zone is taken by its name' fill sink red
ledstrip change shelf speed=default
ledstrip off shelf
echo 255 >/sys/class/leds/sink/brightness
expect 'the zone stays' '00000000 ffff00ff ffff00ff 00000000' "$(shows bus1 sk6812 4 GRBW)"

before=$(saved shelf && ls -di $CLASS/shelf/)
refuses "a refusal has the driver's reason" 1 'chain-length: found 0, allowed 1 to 65535
The key for chain-length is length=.' ledstrip change shelf length=0 reversed
refuses 'also about a zone' 1 'sink: span: found 2, allowed 1 to 1' ledstrip change shelf length=2
refuses 'a zone beyond the end' 1 'far: reg: found 9' ledstrip add far strip=shelf pixels=9-12
refuses "another strip's device" 1 'spi12.0 has the strip tree' ledstrip change shelf spi=spi12.0
expect 'they leave the strip and its file alone' "$before" "$(saved shelf && ls -di $CLASS/shelf/)"
expect 'and configfs' '4 sink' \
	"$(cat $CONFIG/strips/shelf/{chain-length,reversed,*/label} | xargs)"
refuses 'a refusal by the controller' 1 'driver refuses shelf' ledstrip change shelf speed=100kHz
refuses 'a move to a chip select that the bus lacks' 1 'driver refuses shelf' \
	ledstrip change shelf spi=spi11.99
expect 'the strip is back with its settings and picture' '1 00000000 ffff00ff ffff00ff 00000000' \
	"$(cat $CLASS/shelf/dither) $(shows bus1 sk6812 4 GRBW)"
expect 'and no draft is left' 'shelf.conf sink.conf' "$(find $SAVED -type f | sed 's|.*/||' | sort | xargs)"
check "the driver's warnings are printed" grep 'shelf: .*ignored.*power-off-delay-ms' \
	<(ledstrip change shelf off_delay_ms=1s 2>&1)
works 'default forgets a key' change shelf off_delay_ms=default max_ua=1.5A
refuses 'max_ua is the ceiling of the limit' 2 'allows 1.5A at most' ledstrip config shelf limit=2A

works 'a zone changes' change sink pixels=3 default_color=dark red default_state=Yes
expect 'and its own colour wins over the picture' 8b000000 \
	"$(shows bus1 sk6812 4 GRBW | cut -d' ' -f4)"
works 'a strip is renamed' change shelf label=ledge
expect 'with its files' 'ledge.conf sink.conf ledge.conf strip=ledge 1' \
	"$({ ls $SAVED && ls /var/lib/ledstrip && grep strip= $SAVED/sink.conf; } | xargs) $(cat $CLASS/ledge/dither)"
works 'the old name is free again, and commas work as in an overlay' \
	add label=shelf,spi=/dev/spidev11.1,chip=DotStar,length=2,reversed speed=1.5MHz
expect 'all of it is saved' 'spi=spi11.1 controller=bus1 chip=apa102 length=2 reversed=1 speed=1500000' \
	"$(saved shelf)"
works "a zone may have the name of a file in configfs" add live strip=shelf pixels=0
works 'a zone is removed' remove live
check 'with its LED and file' test ! -e /sys/class/leds/live -a ! -e $SAVED/live.conf
ledstrip remove shelf
expect "a strip's zones go with it" 'Its zone sink is removed too.' "$(ledstrip remove ledge 2>&1)"
expect 'and spidev has its devices again' '/dev/spidev11.0 /dev/spidev11.1' \
	"$(echo /dev/spidev* "$(ls $SAVED)" | xargs)"

ledstrip off tree
works 'a strip from the device tree changes' change tree length=4 reversed=no
works 'and takes a zone' add tip strip=tree pixels=3-3
echo 255 | tee /sys/class/leds/{status,tip}/brightness >/dev/null
expect "the tree's own pixel stays" 'ffffff 000000 000000 ffffff' "$(shows bus2 ws2812b 4)"
expect 'only the difference is saved' 'spi=spi12.0 controller=bus2 length=4 reversed=0' "$(saved tree)"
refuses "the tree's limit is a ceiling" 1 "at most the firmware's 2000000" ledstrip change tree max_ua=3A
refuses 'also for none' 1 "at most the firmware's" ledstrip change tree max_ua=none
ledstrip remove tree >/dev/null
expect 'remove returns it to the tree' tree:ws2812b:3 "$(listed)"
refuses 'and no further' 1 'as the firmware describes it' ledstrip remove tree

works 'a ring with a map, that starts lit' add ring length=5 order=grbw map=0,4-2 \
	default_color=0x000010,default_state=on,retain_suspended
expect 'its hidden pixel is dark' '00001000 00000000 00001000 00001000 00001000' \
	"$(shows bus1 sk6812 5 GRBW)"
works 'a reel of another tint' add reel strip=ring pixels=1-1 white_balance=255,255,0
ledstrip fill ring white
expect 'pixel 1 is at the far end, and tinted' 'ffffff00 00000000 ffffff00 ffffff00 ffff0000' \
	"$(shows bus1 sk6812 5 GRBW)"
check 'the map is saved as it was typed' grep -x map=0,4-2 $SAVED/ring.conf
refuses 'a position twice' 1 'The key for pixel-map is map=' ledstrip change ring map=0-2,2
refuses 'test cannot see through a map' 1 'ring has a map' ledstrip test ring
refuses "a strip's white balance" 2 "'ledstrip config' sets" ledstrip change ring white_balance=1,2,3
works 'a pattern by name' change ring trigger=pattern pattern=breathe
check 'reaches the trigger' grep '^0 2000 255 2000' /sys/class/leds/ring:rgb:all/pattern
ledstrip remove ring >/dev/null

refuses 'only root can describe hardware' 1 'only root' su user -c 'ledstrip change tree length=9'
refuses 'a name that is taken' 1 'tree exists already' ledstrip add tree
refuses "an LED's name" 1 'an LED is named status' ledstrip add status strip=tree pixels=1
refuses 'a path for a name' 1 'a name cannot have' ledstrip add ../x
refuses 'an unknown name' 1 "is named 'shelv'" ledstrip change shelv length=1
refuses 'a missing bus' 1 'no SPI bus for spi7.0' ledstrip add x bus=7
while IFS='|' read -r keys message; do
	# shellcheck disable=SC2086 # The keys are words.
	refuses "$keys" 2 "$message" ledstrip add x $keys
done <<-'END'
	lenght=3|unknown key 'lenght'
	144|write KEY=VALUE
	length=3 length=4|length is given twice
	length=1.000|takes a whole number, not '1.000'
	length=4294967297|takes a whole number
	chip=ws2182b|takes a chip that
	order=rgg|r, g and b once each
	max_ua=1,5A|a current such as 1.5A
	reset_us=0.0001ms|whole microseconds
	limit=1A|limit is a setting
	power_gpio=17|only an overlay can set it
	strip=tree|a zone needs pixels=
	strip=tree pixels=1,2|one run of pixels
	strip=tree pixels=1 chip=sk6812|a zone has no chip
END
plug north
refuses 'two free buses' 2 'spi=spi11.0, with data on' ledstrip add x

# A property that the driver gains must get a key.
mkdir -p $CONFIG/strips/a/b
help=$(ledstrip add --help)
missing=
while read -r file; do
	[[ $file =~ ^(live|span|default-intensity)$ || $help == *"($file)"* || $help == *" $file="* ]] || missing+=" $file"
done < <(find $CONFIG -type f -perm -200 | sed 's|.*/||')
expect 'every file in configfs has a key' '' "$missing"
finish
