# SPDX-License-Identifier: GPL-2.0-only
SUMMARY = "Command for addressable LED strips on SPI"
LICENSE = "GPL-2.0-only"
LIC_FILES_CHKSUM = "file://${COMMON_LICENSE_DIR}/GPL-2.0-only;md5=801f80980d171dd6425610833a22dbe6"

inherit externalsrc update-rc.d useradd
EXTERNALSRC = "${LEDSTRIP_SOURCE}"

RRECOMMENDS:${PN} += "leds-strip"

USERADD_PACKAGES = "${PN}"
GROUPADD_PARAM:${PN} = "--system leds"

INITSCRIPT_NAME = "ledstrip"
INITSCRIPT_PARAMS = "start 30 2 3 4 5 ."

do_compile() {
	oe_runmake -C ${S}/tools/ledstrip O=${B}
}

do_install() {
	install -D -m 755 ${B}/ledstrip ${D}${bindir}/ledstrip

	if ${@bb.utils.contains('DISTRO_FEATURES', 'sysvinit', 'true', 'false', d)}; then
		install -D -m 755 ${S}/tools/packaging/ledstrip.init ${D}${sysconfdir}/init.d/ledstrip
	fi
	if ${@bb.utils.contains('DISTRO_FEATURES', 'systemd', 'true', 'false', d)}; then
		install -D -m 644 ${S}/tools/packaging/60-ledstrip.rules \
			${D}${nonarch_base_libdir}/udev/rules.d/60-ledstrip.rules
		install -D -m 644 ${S}/tools/packaging/ledstrip-add@.service \
			${D}${systemd_system_unitdir}/ledstrip-add@.service
		install -D -m 644 ${S}/tools/packaging/ledstrip.tmpfiles \
			${D}${nonarch_libdir}/tmpfiles.d/ledstrip.conf
	fi
}

FILES:${PN} += "${nonarch_base_libdir}/udev ${nonarch_libdir}/tmpfiles.d ${systemd_system_unitdir}"
