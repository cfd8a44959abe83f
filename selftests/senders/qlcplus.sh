# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The real QLC+ on a private network, without a window. Start it only after enter_namespace.

# The package is unpacked, not installed, since its udev rules open SPI and USB devices to everyone.
# Only the two network plugins are kept, so that it does not look for USB or MIDI devices.
fill_qlcplus() {
	unpack "$(dpkg --print-architecture)" "$1" qlcplus
	find "$1"/usr/lib/*/qt5/plugins -type f ! -name libe131.so ! -name libartnet.so -delete
}

# Call before enter_namespace, which has no way out to download anything.
fetch_qlcplus() {
	local libraries

	[ -z "${LEDSTRIP_SCRATCH:-}" ] || return 0
	mapfile -t libraries < <(apt_for "$(dpkg --print-architecture)" apt-cache depends qlcplus |
		sed -n '/-gles$/d; s/.*Depends: \(lib.*\)/\1/p')
	need mount "${libraries[@]}"
	QLCPLUS=$(cached "qlcplus-$(host_suite)" fill_qlcplus) || exit
	export QLCPLUS
}

# workspace ADDRESS PLUGIN PARAMETERS PICTURE...: a project with a panel that is 32 pixels
# wide, patched as "Add RGB panel" does it: each row is a fixture, and five fit in a universe.
# Each PICTURE, a file of RGB pixels, is a scene, and a chaser plays them in a loop.
workspace() {
	local rows=$(($(wc -c <"$4") / 96)) id picture

	echo '<!DOCTYPE Workspace><Workspace><Engine Autostart="0"><InputOutputMap>'
	for ((id = 0; id * 5 < rows; id++)); do
		echo "<Universe ID='$id'><Output Plugin='$2' UID='$1' Line='0'>"
		echo "<PluginParameters $3/></Output></Universe>"
	done
	echo '</InputOutputMap>'
	for ((id = 0; id < rows; id++)); do
		echo "<Fixture><Manufacturer>Generic</Manufacturer><Model>RGBPanel</Model>"
		echo "<Mode>RGB</Mode><ID>$id</ID><Name>Row $id</Name><Channels>96</Channels>"
		echo "<Universe>$((id / 5))</Universe><Address>$((id % 5 * 96))</Address></Fixture>"
	done
	id=0
	for picture in "${@:4}"; do
		echo "<Function ID='$((++id))' Type='Scene' Name='$picture'>"
		od -An -v -tu1 -w96 "$picture" | awk '{
			printf "<FixtureVal ID=\"%d\">", NR - 1
			for (i = 1; i <= NF; i++)
				printf "%s%d,%d", (i > 1 ? "," : ""), i - 1, $i
			print "</FixtureVal>"
		}'
		echo '</Function>'
	done
	echo '<Function ID="0" Type="Chaser" Name="Loop"><RunOrder>Loop</RunOrder>'
	echo '<Speed FadeIn="0" FadeOut="0" Duration="200"/><SpeedModes Duration="Common"/>'
	seq "$id" | awk '{ printf "<Step Number=\"%d\">%d</Step>\n", NR - 1, $1 }'
	echo '</Function></Engine></Workspace>'
}

# start_qlcplus HOST PLUGIN PARAMETERS PICTURE...: play that project, with its process in $!.
# QLC+ looks for its plugins only among Qt's, so a private mount puts them there.
start_qlcplus() {
	local libraries=("$QLCPLUS"/usr/lib/*-linux-*) plugins

	plugins=${libraries[0]#"$QLCPLUS"}/qt5/plugins
	workspace "$(address_of "$1")" "${@:2}" >"$1.qxw"
	mkdir -p plugins/platforms
	cp -ru "$QLCPLUS$plugins/qlcplus" plugins
	cp -u "$plugins/platforms/libqoffscreen.so" plugins/platforms
	# shellcheck disable=SC2016 # The inner shell expands it.
	start_on "$1" "$1.log" unshare --mount sh -c 'mount --bind plugins "$0" && exec "$@"' \
		"$plugins" env -i HOME="$PWD" XDG_RUNTIME_DIR="$PWD" QT_QPA_PLATFORM=offscreen \
		LD_LIBRARY_PATH="${libraries[0]}" "$QLCPLUS/usr/bin/qlcplus" \
		--nowm --nogui --debug 0 --operate --open "$PWD/$1.qxw"
}
