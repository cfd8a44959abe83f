# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Real olad processes on a private network. Use it only after enter_namespace.

# shellcheck source=selftests/lib/hosts.sh
. "$TOP/selftests/lib/hosts.sh"

# The package is unpacked, not installed, since installing it starts olad.
fill_ola() {
	unpack "$(dpkg --print-architecture)" "$1" ola
}

# Call before enter_namespace, which has no way out to download anything.
fetch_ola() {
	local library=libola1t64

	[ -z "${LEDSTRIP_SCRATCH:-}" ] || return 0
	[ "$(host_suite)" != bookworm ] || library=libola1
	need $library procps
	OLA=$(cached "ola-$(dpkg-query -W -f '${Version}' $library)" fill_ola) || exit
	export OLA PATH=$OLA/usr/bin:$PATH
}

olad_answers() {
	on "$1" timeout 60 ola_dev_info 2>/dev/null | grep -q Device
}

# init_arguments DIRECTORY DEFAULTS: what the package's init script gives olad, with
# these in place of /etc/ola and /etc/default/ola.
init_arguments() {
	sh -c "$(sed -e "s|/etc/ola|$PWD/$1|; s|/etc/default/ola|$2|g" -e '/^\[ -x /,$d' \
		"$OLA/etc/init.d/olad")"'; echo "$DAEMON_ARGS"'
}

# start_olad HOST DIRECTORY [DEFAULTS]: as on a system set up by the manual, but kept
# away from this machine's syslog and Avahi. It refuses to be root.
start_olad() {
	local arguments

	read -ra arguments < <(init_arguments "$2" "${3:-$TOP/tools/ola/default}" | sed 's/--syslog//')
	start_on "$1" "$2.log" unshare --map-user=1000 --map-group=1000 \
		olad "${arguments[@]}" --no-register-with-dns-sd
	olads+=($!)
	echo $! >"$2.pid"
	eventually grep -q 'Started \(E1.31\|ArtNet\)' "$2.log" ||
		die "olad did not start: $(cat "$2.log")"
	eventually olad_answers "$1" || die "olad does not answer: $(cat "$2.log")"
	! grep 'Trying to start' "$2.log" | grep -v 'E1.31\|ArtNet\|Open Pixel' ||
		die 'olad started plugins that its configuration should turn off'
}

stop_olads() {
	kill "${olads[@]}"
	reap "${olads[@]}"
	olads=()
}

# configure_desk HOST e131|artnet UNIVERSE...: write a directory for an olad that only sends.
configure_desk() {
	local id=11 port=0 universe

	rm -rf "$1"
	"$TOP/tools/ola/configure.sh" "$1" 192.0.2.1:1 &>/dev/null
	echo 'enabled = false' | tee "$1/ola-e131.conf" >"$1/ola-openpixelcontrol.conf"
	printf '%s\n' 'enabled = true' "output_ports = $(($# - 2))" >"$1/ola-$2.conf"
	[ "$2" = e131 ] || id=2
	for universe in "${@:3}"; do
		echo "$id-1-O-$((port++)) = $universe"
	done >"$1/ola-port.conf"
}

# start_desk e131|artnet UNIVERSE...: an olad on the host "desk", which sends these to everyone.
start_desk() {
	configure_desk desk "$@"
	echo 'always_broadcast = true' >>"desk/ola-$1.conf"
	start_olad desk desk
}

# olad_sends HOST UNIVERSE: the values are the bytes on standard input.
olad_sends() {
	on "$1" timeout 60 ola_set_dmx --universe "$2" --dmx "$(od -An -v -tu1 | xargs | tr ' ' ,)"
}

# desk_sends UNIVERSE WORDS: the values are in the notation of send.c.
desk_sends() {
	send raw "$2" | olad_sends desk "$1"
}
