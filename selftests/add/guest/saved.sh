# shellcheck shell=bash
# The saved files, "add --saved", and what doctor says about them.
# shellcheck source=selftests/add/guest/lib.sh
. /add/guest/lib.sh

# diagnoses NAME PATTERN: the pattern must match doctor's lines, joined by spaces.
diagnoses() {
	check "doctor: $1" grep -E "$2" <(ledstrip doctor 2>&1 | tr -s '\n ' ' ')
}

works 'nothing saved is no failure' add --saved

# Every later release must read these samples of version 1.
mkdir -p $SAVED
cp /add/strips-1/* $SAVED
diagnoses 'what is saved but not in effect' 'strip shelf is saved, but not in effect. .* add --saved'
works 'the samples of version 1 load' add --saved
expect 'as strips and a group' 'shelf:sk6812:4 tree:ws2812b:5 wall:(group):5' "$(listed)"
expect 'with their order, wiring and zone' '00000000 00000000 00000000 10203040 10203040' \
	"$(shows bus1 sk6812 5 GRBW)"
expect 'and a named pixel with a trigger' '100 900' \
	"$(cat /sys/class/leds/rgb:indicator-2/delay_{on,off} | xargs)"
diagnoses 'where descriptions come from' \
	'shelf: .* added at run time, and is saved.* tree: .* description was changed.* No problem'
ledstrip change shelf skip=1 && ledstrip change sink pixels=0-1 && ledstrip change blink pixels=1
ledstrip change tree length=5 && ledstrip change wall strips=tree
check 'they are saved again as they were' diff -r /add/strips-1 $SAVED

bindings=$(ls -di $CLASS/*/)
ledstrip add --saved
expect 'a second run touches nothing' "$bindings" "$(ls -di $CLASS/*/)"
forget
for run in 1 2 3 4; do
	{ ledstrip add --saved 2>&1 && echo fine; } >"run$run" &
done
wait
expect 'runs at the same time take turns' 'fine fine fine fine shelf tree' \
	"$({ cat run? && ls $CONFIG/strips; } | xargs)"
sed -i 's/^length=4/Length = 6  # edited\r/' $SAVED/shelf.conf
ledstrip add --saved
expect 'an edited file is applied' 6 "$(cat $CLASS/shelf/pixels)"

forget
printf 'version=1\nspi=spi11.1\nlength=many\n' >$SAVED/bad.conf
printf 'version=2\nspi=spi11.1\n' >$SAVED/newer.conf
printf 'version=1\nchip=apa102\n' >$SAVED/cut.conf
printf 'version=1\nstrip=shelf\npixels=70-80\n' >$SAVED/far.conf
printf 'version=1\nstrip=gone\npixels=0\n' >$SAVED/lost.conf
cp -r $SAVED kept
ledstrip add --saved 2>log
expect 'bad files are a failure' 1 $?
for message in "bad.conf, line 3: length takes a whole number, not 'many'" \
	'newer.conf, line 1: version 2 is from a newer' 'cut.conf: a strip needs spi=' \
	'far: reg: found 70' 'the zone lost is left out'; do
	check "reported: $message" grep -F "$message" log
done
check 'the rest is there' test -e $CLASS/shelf -a -e $CLASS/wall -a -e /sys/class/leds/sink
refuses 'change does not replace a damaged file' 1 'left as it is' ledstrip change bad length=1
refuses 'nor does add' 1 'bad exists already' ledstrip add bad spi=spi11.1
check 'all are kept' diff -r kept $SAVED
diagnoses 'bad files' "line 3: .* is damaged.* zone far is saved, but not.* zone lost belongs to gone"
ledstrip remove bad 2>/dev/null
check 'remove deletes a damaged file' test ! -e $SAVED/bad.conf

start_afresh
mkdir -p $SAVED
mount -t tmpfs -o ro none $SAVED
refuses 'a read-only folder' 1 'Read-only file system' ledstrip add shelf
expect 'adds nothing' tree:ws2812b:3 "$(listed)"
umount $SAVED

plug north && plug south
touch $SAVED/.draft-a1B2c3
ledstrip add up spi=spi0 chip=apa102 length=1 >/dev/null
check 'a draft that a kill left is removed' test ! -e $SAVED/.draft-a1B2c3
ledstrip add down spi=spi1 chip=apa102 length=2 >/dev/null
ledstrip add dot strip=up pixels=0
unplug north && unplug south
works 'a zone is removed while its controller is away' remove dot
diagnoses 'a missing controller' 'the controller of up, north, is not there'
plug south
expect 'a missing controller is waited for' 'up waits for its controller, north. 0' \
	"$(ledstrip add --saved 2>&1) $?"
plug north
ledstrip add --saved
ledstrip fill up red && ledstrip fill down blue
expect 'strips follow their controllers to other bus numbers' 'spi1.0 ff0000, spi0.0 0000ff 0000ff' \
	"$(device_of up) $(shows north apa102 1), $(device_of down) $(shows south apa102 2)"
works 'and so does a change' change up length=3

echo 0 ch341 >$SIM/adapter
works 'an APA102 on a USB adapter' add usb spi=spi10.0 chip=apa102 length=1
echo >$SIM/adapter
echo 0 ch341 >$SIM/adapter
ledstrip add --saved
ledstrip fill usb green
expect 'comes back when the adapter does' 00ff00 "$(shows bus0 apa102 1)"

# The guest has no USB, so these folders stand for an adapter that is now on USB bus 3.
start_afresh
adapter=/tmp/usb3/3-2/3-2:1.0/dln2-spi.7.auto
mkdir -p $SAVED $adapter/spi_master/spi5
ln -s $adapter $adapter/spi_master/spi5/device
ln -s /sys/bus/platform $adapter/subsystem
mkdir /tmp/usb
for folder in usb3 usb3/3-2 usb3/3-2/3-2:1.0; do
	ln -s /tmp/usb /tmp/$folder/subsystem
done
mount -t tmpfs none /sys/class/spi_master
ln -s $adapter/spi_master/spi5 /sys/class/spi_master
printf 'version=1\nspi=spi0.0\ncontroller=tmp/usb/%s/dln2-spi\n' 2/2:1.0 >$SAVED/same.conf
printf 'version=1\nspi=spi5.0\ncontroller=tmp/usb/%s/dln2-spi\n' 4/4:1.0 >$SAVED/other.conf
diagnoses 'an adapter is known by its port alone' \
	'controller of other, [^ ]* is not there.* strip same is saved, but not in effect'
umount /sys/class/spi_master

start_afresh
echo spi12.0 >/sys/bus/spi/drivers/leds-strip/unbind
mount -t tmpfs none /sys/firmware/devicetree/base/bus2
diagnoses 'with no strip, the add to run' \
	'no strip has been added.* sudo ledstrip test .* sudo ledstrip add shelf spi=spi11.0 chip='
umount /sys/firmware/devicetree/base/bus2
echo spi12.0 >/sys/bus/spi/drivers_probe

modules=/lib/modules/$(uname -r)
rmmod leds_strip_configfs && umount /sys/kernel/config
refuses 'a missing module' 1 'cannot load the module leds-strip-configfs' ledstrip add shelf
mkdir -p "$modules"
cp /leds-strip-configfs.ko "$modules"
echo leds-strip-configfs.ko: >"$modules/modules.dep"
works 'add loads its module, and mounts configfs' add shelf
finish
