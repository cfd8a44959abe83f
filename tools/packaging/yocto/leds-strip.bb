# SPDX-License-Identifier: GPL-2.0-only
SUMMARY = "Driver for addressable LED strips on SPI"
LICENSE = "GPL-2.0-only"
LIC_FILES_CHKSUM = "file://${COMMON_LICENSE_DIR}/GPL-2.0-only;md5=801f80980d171dd6425610833a22dbe6"

inherit module externalsrc
EXTERNALSRC = "${LEDSTRIP_SOURCE}"
EXTERNALSRC_BUILD = "${EXTERNALSRC}"
EXTRA_OEMAKE += "-C ${STAGING_KERNEL_DIR} M=${S}"
MAKE_TARGETS = "modules"
# Yocto's "make clean" would not name the kernel's build directory.
CLEANBROKEN = "1"
