# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Hosts on a private network, each a network namespace. Use it only after enter_namespace.

declare -A hosts

# The calling namespace is the switch, and is 192.0.2.1.
add_switch() {
	ip link add name switch type bridge
	ip address add 192.0.2.1/24 dev switch
	ip link set switch up
}

has_own_network() {
	[ "$(readlink "/proc/$1/ns/net")" != "$(readlink /proc/self/ns/net)" ]
}

# add_host NAME ADDRESS: a namespace with a cable to the switch.
add_host() {
	unshare --net sleep 3600 &
	hosts[$1]=$!
	eventually has_own_network "${hosts[$1]}"
	ip link add name "$1" up master switch type veth peer name eth0 netns "${hosts[$1]}"
	on "$1" sh -c "ip link set lo up; ip address add $2/24 brd + dev eth0; ip link set eth0 up"
}

# on HOST COMMAND...
on() {
	nsenter --target "${hosts[$1]}" --net "${@:2}"
}

# start_on HOST LOG COMMAND...: in the background, with its process in $!.
start_on() {
	: >"$2"
	nsenter --target "${hosts[$1]}" --net "${@:3}" >"$2" 2>&1 &
}

address_of() {
	on "$1" ip -4 -brief address show eth0 | awk '{ sub("/.*", "", $3); print $3 }'
}
