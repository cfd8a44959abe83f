# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A real mosquitto on loopback, and its clients in the place of Home Assistant.
# Use it only after enter_namespace.

# The broker is unpacked, not installed, since installing it starts it.
fill_mosquitto() {
	local libraries

	mapfile -t libraries < <(apt-cache depends --important mosquitto |
		awk '$2 ~ /^lib(cjson|dlt|wrap|websockets)/ { print $2 }')
	unpack "$(dpkg --print-architecture)" "$1" mosquitto "${libraries[@]}"
}

# Call before enter_namespace, which has no way out to download anything.
prepare_mqtt() {
	[ -z "${LEDSTRIP_SCRATCH:-}" ] || return 0
	need libmosquitto-dev libjansson-dev mosquitto-clients openssl jq
	MOSQUITTO=$(cached "mosquitto-$(dpkg-query -W -f '${Version}' mosquitto-clients)" \
		fill_mosquitto) || exit
	export MOSQUITTO PATH=$MOSQUITTO/usr/sbin:$MOSQUITTO/usr/bin:$PATH
	build_program mqtt
	quietly gcc -O2 "${WARNINGS[@]}" -o "$PROGRAMS/old-broker" "$TOP/selftests/mqtt/old-broker.c"
}

# certify NAME [OPTION]...: NAME.crt and NAME.key, signed by itself unless told otherwise.
certify() {
	quietly openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes \
		-subj "/CN=$1" -keyout "$1.key" -out "$1.crt" "${@:2}"
}

# configure_broker PASSWORD: port 1883 is open. 1884, and 8883 with TLS, want the user "lamp".
configure_broker() {
	certify authority
	certify stranger
	certify broker -CA authority.crt -CAkey authority.key -addext subjectAltName=IP:127.0.0.1
	quietly mosquitto_passwd -b -c passwords lamp "$1"
	cat >broker.conf <<-EOF
		user root
		per_listener_settings true
		listener 1883
		allow_anonymous true
		listener 1884 127.0.0.1
		password_file passwords
		listener 8883
		password_file passwords
		certfile broker.crt
		keyfile broker.key
	EOF
}

# It keeps nothing from an earlier run.
start_broker() {
	: >broker.log
	LD_LIBRARY_PATH=$(echo "$MOSQUITTO"/usr/lib/*-linux-*) mosquitto -c broker.conf 2>broker.log &
	broker=$!
	eventually grep -q running broker.log || die "mosquitto did not start: $(cat broker.log)"
}

stop_broker() {
	kill "$broker"
	reap "$broker"
}

# publish TOPIC OPTION...: returns once the broker has it.
publish() {
	timeout 60 mosquitto_pub -h 127.0.0.1 -q 1 -t "$@"
}

# retained TOPIC: waits for there to be a message.
retained() {
	mosquitto_sub -h 127.0.0.1 -C 1 -W 60 -t "$1"
}

# holds TOPIC TEXT
holds() {
	[ "$(retained "$1")" = "$2" ]
}
