# shellcheck shell=bash
# Groups of added strips and strips from the device tree.
# shellcheck source=selftests/add/guest/lib.sh
. /add/guest/lib.sh

ledstrip add shelf chip=apa102 length=2 >/dev/null
refuses 'a mistyped member' 1 "no strip is named 'tre'" ledstrip add wall strips=shelf,tre
refuses 'a member twice' 1 'driver refuses wall' ledstrip add wall strips=shelf,shelf
works 'a group' add wall strips=shelf, tree max_ua=3A
ledstrip set wall 1-2 blue
expect 'it lights both strips' '000000 0000ff, 000000 000000 0000ff' \
	"$(shows bus1 apa102 2), $(shows bus2 ws2812b 3)"

echo 900000 >$CLASS/wall/current_limit_ua
works 'a member changes' change shelf length=4
expect 'and keeps its group, with its limit' '7 900000' \
	"$(cat $CLASS/wall/{pixels,current_limit_ua} | xargs)"
refuses 'a change that would break the group' 1 'driver refuses tree' ledstrip change tree order=grbw
refuses 'a member cannot be removed' 1 'shelf is in the group wall' ledstrip remove shelf
refuses 'or renamed' 1 'shelf is in the group wall' ledstrip change shelf label=ledge
refuses 'a group has no zones' 1 'only a strip can have zones' ledstrip add x strip=wall pixels=0
works 'the group changes' change wall strips=tree,shelf
expect 'its members are in the new order' 'tree shelf 900000' \
	"$(cat $CLASS/wall/{members,current_limit_ua} | xargs)"
expect 'export refers to them by their labels' '&{/} {
	wall {
		compatible = "led-strip-group";
		label = "wall";
		strip-max-microamp = <3000000>;
		strips = <&tree &shelf>;
	};
};' "$(ledstrip export wall)"

forget
works 'it is brought back' add --saved
expect 'with its strips' 'shelf:apa102:4 tree:ws2812b:3 wall:(group):7' "$(listed)"
unplug bus1
check 'doctor says which strip it waits for' grep 'group wall waits for its strip shelf' \
	<(ledstrip doctor)
plug bus1
works 'it is removed' remove wall
check 'and gone' test ! -e $CLASS/wall -a ! -e $SAVED/wall.conf
finish
