#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Write an olad configuration that sends universes to "ledstrip serve", by sACN or OPC.
set -eu

# olad starts every plugin that is not disabled by name, and some of them broadcast.
PLUGINS='artnet dummy e131 espnet ftdidmx gpio karate kinet milinst nanoleaf opendmx
	openpixelcontrol osc pathport renard sandnet shownet spi spidmx stageprofi uartdmx
	usbdmx usbserial'
ARTNET_ID=2
SACN_ID=11
OPC_ID=21
OPC_PORT=7890

usage() {
	cat <<-EOF
		Usage: $0 [OPTION]... DIRECTORY ADDRESS:PIXELS...
		Write olad's configuration into a new DIRECTORY, for a strip of PIXELS on the
		board at each IPv4 ADDRESS, and print the options that each board needs.
		The strips take universes in order, and each starts a new one.

		  --send PROTOCOL   reach the boards by sacn or opc (opc). With opc, olad receives
		                    sACN. With sacn it cannot, but the boards hear a desk directly
		  --artnet          receive Art-Net (4 universes at most), not sACN
		  --interface NAME  use this interface for sACN and Art-Net (the first that is
		                    not loopback)
		  --rgbw            the source sends four channels a pixel
		  --universe N      the first universe (1)
	EOF
}

fail() {
	echo "${0##*/}: $*" >&2
	exit 2
}

# in_range TEXT MIN MAX
in_range() {
	case $1 in
	'' | *[!0-9]* | 0?* | ???????*) return 1 ;;
	esac
	[ "$1" -ge "$2" ] && [ "$1" -le "$3" ]
}

is_ipv4() {
	octet='(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])'
	echo "$1" | grep -Eqx "($octet\\.){3}$octet"
}

# add_opc_strip ADDRESS COUNT: each universe gets a connection of its own, because olad
# queues only one full universe on a connection, and holds back or reorders any that
# follows too soon.
add_opc_strip() {
	taken=$(printf '%s' "$targets" | grep -cF "target = $1:") || true
	port=$((OPC_PORT + taken))

	options="--listen $1 --opc-port $port-$((port + $2 - 1))"
	[ "$2" -gt 1 ] || options=${options%-*}
	[ "$taken" = 0 ] || options="$options --ddp-port off"
	summary="${summary}universes $universe-$((universe + $2 - 1)): ledstrip serve $options"
	summary="$summary --channel-pixels $universe_pixels$format$newline"

	for channel in $(seq "$2"); do
		target=$1:$((port + channel - 1))
		targets="${targets}target = $target${newline}target_${target}_channel = $channel$newline"
		patch_universe "$OPC_ID-$target-O-$channel"
	done
}

# add_sacn_strip ADDRESS COUNT: olad sends sACN only by multicast, so the address just
# tells the boards apart.
add_sacn_strip() {
	case $summary in
	*" on $1: "*)
		fail "name $1 once, with the total length of its strips;" \
			"one server takes them all, as in 'ledstrip serve left right'"
		;;
	esac
	summary="${summary}universes $universe-$((universe + $2 - 1)) on $1:"
	summary="$summary ledstrip serve --listen :: --sacn $((universe + offset))$format$newline"

	for _ in $(seq "$2"); do
		patch_universe "$SACN_ID-1-O-$((universe - first))"
	done
}

# patch_universe PORT: connect the next universe to its input, if any, and to this output port.
patch_universe() {
	number=$((universe + offset))
	[ -z "$input" ] || patches="$patches$input_id-1-I-$((universe - first)) = $number$newline"
	patches="$patches$1 = $number$newline"
	universe=$((universe + 1))
}

# enable_plugin NAME SETTING...
enable_plugin() {
	file=$directory/ola-$1.conf
	shift
	printf '%s\n' 'enabled = true' "$@" >"$file"
}

newline='
'
input=e131 input_id=$SACN_ID lowest=1 highest=63999
universe_pixels=170 format='' interface='' first=1 send=opc offset=0
while [ $# -gt 0 ]; do
	case $1 in
	--artnet) input=artnet input_id=$ARTNET_ID lowest=0 highest=32767 ;;
	--rgbw) universe_pixels=128 format=' --format rgbw' ;;
	--interface | --send | --universe)
		[ $# -gt 1 ] || fail "$1 needs a value"
		case $1 in
		--interface) interface=$2 ;;
		--send) send=$2 ;;
		--universe) first=$2 ;;
		esac
		shift
		;;
	-h | --help)
		usage
		exit
		;;
	-*) fail "unknown option '$1'; see --help" ;;
	*) break ;;
	esac
	shift
done
if [ $# -lt 2 ]; then
	usage >&2
	exit 2
fi
directory=$1
shift
in_range "$first" "$lowest" "$highest" ||
	fail "--universe takes $lowest to $highest, not '$first'"
case $send in
opc) ;;
sacn)
	# olad refuses to patch an input and an output of one plugin to the same universe.
	[ "$input" = artnet ] || input=''
	# sACN has no universe 0. For Art-Net, olad uses only the low four bits of its own number.
	[ "$first" != 0 ] || offset=16
	;;
*) fail "--send takes sacn or opc, not '$send'" ;;
esac

universe=$first targets='' patches='' summary=''
for strip; do
	is_ipv4 "${strip%:*}" || fail "'$strip' is not ADDRESS:PIXELS, such as 192.0.2.11:300"
	in_range "${strip##*:}" 1 $((255 * universe_pixels)) ||
		fail "'$strip' needs a length of 1 to $((255 * universe_pixels)) pixels after the colon"
	count=$(((${strip##*:} + universe_pixels - 1) / universe_pixels))
	"add_${send}_strip" "${strip%:*}" "$count"
done

last=$((universe - 1)) total=$((universe - first))
[ "$last" -le "$highest" ] || fail "the strips need universes up to $last, but $highest is the last"
if [ "$input" = artnet ]; then
	[ "$total" -le 4 ] ||
		fail "olad takes 4 Art-Net universes, not $total; use sACN, or an olad on each board"
	[ $((first / 16)) = $((last / 16)) ] ||
		fail "universes $first to $last are in two Art-Net subnets; choose another --universe"
	settings="net = $((first / 256))${newline}subnet = $((first / 16 % 16))"
else
	[ "$total" -le 512 ] || fail "olad takes 512 sACN universes, not $total; use several"
	settings="input_ports = $total"
fi
[ -z "$(ls -A "$directory" 2>/dev/null)" ] || fail "$directory is not empty; name a new directory"

mkdir -p "$directory"
for plugin in $PLUGINS; do
	echo 'enabled = false' >"$directory/ola-$plugin.conf"
done
[ -z "$input" ] || enable_plugin "$input" "ip = $interface" 'output_ports = 0' "$settings"
printf '%s' "$patches" >"$directory/ola-port.conf"
printf '%s' "$summary"

if [ "$send" = sacn ]; then
	enable_plugin e131 "ip = $interface" 'input_ports = 0' "output_ports = $total"
	[ -n "$input" ] || echo "olad sends what its clients give it, and does not receive sACN." \
		"A desk can send these universes straight to the boards." >&2
	exit
fi

enable_plugin openpixelcontrol "${targets%"$newline"}"
if [ "$input" = e131 ] && [ "$total" -gt 20 ]; then
	echo "For multicast, raise net.ipv4.igmp_max_memberships to $total where olad runs."
fi
# Each multicast membership takes 48 bytes, and Linux before 6.8 allows a socket 20480 bytes.
if [ "$input" = e131 ] && [ "$total" -gt 400 ]; then
	echo "Also raise net.core.optmem_max to 32768, if it is lower."
fi
echo "Start olad with --no-use-epoll, or a board that restarts may stay dark." \
	"On Debian, add $(dirname "$0")/default to /etc/default/ola." >&2
