# shellcheck shell=bash
# ledstrip export
# shellcheck source=selftests/add/guest/lib.sh
. /add/guest/lib.sh

ledstrip add 'my shelf' chip=sk6812 length=3 order=grbw reversed max_ua=1A >/dev/null
ledstrip add sink strip='my shelf' pixels=1-2 default_color=1,2,3,4 default_state=on
su user -c "ledstrip export 'my shelf'" >node
expect 'a strip and its zone, without root' '&{/bus1} {
	#address-cells = <1>;
	#size-cells = <0>;

	spidev@0 {
		status = "disabled";
	};

	my_shelf: led-controller@0 {
		compatible = "opsco,sk6812";
		reg = <0>;
		label = "my shelf";
		chain-length = <3>;
		color-mapping = <2 1 3 0>;
		reversed;
		strip-max-microamp = <1000000>;
		#address-cells = <1>;
		#size-cells = <0>;

		sink@1 {
			reg = <1>;
			span = <2>;
			label = "sink";
			default-color = <1 2 3 4>;
			default-state = "on";
		};
	};
};' "$(cat node)"
forget
expect 'the same from the saved files' "$(cat node)" "$(ledstrip export 'my shelf')"

# The simulator can only add nodes at the root, so the text goes on a new bus.
sed -e '1c/dts-v1/; /plugin/; &{/} { bus4 { compatible = "ledstrip,spi-sim";' -e '$a};' node |
	dtc -q >$SIM/tree
expect 'compiled, it makes the same strip' '01020304 01020304 00000000' "$(shows bus4 sk6812 3 GRBW)"
echo >$SIM/tree

ledstrip change tree length=9 reversed=off
expect "a changed strip has the tree's properties and children too" \
	'label = "tree"; chain-length = <9>; strip-max-microamp = <2000000>; led@0 { label = "status";' \
	"$(ledstrip export tree | grep -E 'label|length|reversed|microamp|led@' | tr -d '\t' | paste -sd' ')"
finish
