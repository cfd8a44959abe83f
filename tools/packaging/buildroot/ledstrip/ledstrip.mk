# SPDX-License-Identifier: GPL-2.0-only

LEDSTRIP_SITE = $(realpath $(BR2_EXTERNAL_LEDSTRIP_PATH)/../../..)
LEDSTRIP_SITE_METHOD = local
LEDSTRIP_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS = --exclude /build
LEDSTRIP_LICENSE = GPL-2.0-only
LEDSTRIP_LICENSE_FILES = COPYING

define LEDSTRIP_LINUX_CONFIG_FIXUPS
	$(call KCONFIG_ENABLE_OPT,CONFIG_SPI)
	$(call KCONFIG_ENABLE_OPT,CONFIG_CONFIGFS_FS)
	$(call KCONFIG_ENABLE_OPT,CONFIG_NEW_LEDS)
	$(call KCONFIG_ENABLE_OPT,CONFIG_LEDS_CLASS)
	$(call KCONFIG_ENABLE_OPT,CONFIG_LEDS_CLASS_MULTICOLOR)
endef

define LEDSTRIP_BUILD_CMDS
	$(TARGET_MAKE_ENV) $(MAKE) $(TARGET_CONFIGURE_OPTS) -C $(@D)/tools/ledstrip O=$(@D)
endef

define LEDSTRIP_INSTALL_TARGET_CMDS
	$(INSTALL) -D -m 755 $(@D)/ledstrip $(TARGET_DIR)/usr/bin/ledstrip
endef

define LEDSTRIP_INSTALL_INIT_SYSV
	$(INSTALL) -D -m 755 $(@D)/tools/packaging/ledstrip.init \
		$(TARGET_DIR)/etc/init.d/S30ledstrip
endef

define LEDSTRIP_INSTALL_INIT_SYSTEMD
	$(INSTALL) -D -m 644 $(@D)/tools/packaging/60-ledstrip.rules \
		$(TARGET_DIR)/usr/lib/udev/rules.d/60-ledstrip.rules
	$(INSTALL) -D -m 644 $(@D)/tools/packaging/ledstrip-add@.service \
		$(TARGET_DIR)/usr/lib/systemd/system/ledstrip-add@.service
	$(INSTALL) -D -m 644 $(@D)/tools/packaging/ledstrip.tmpfiles \
		$(TARGET_DIR)/usr/lib/tmpfiles.d/ledstrip.conf
endef

define LEDSTRIP_USERS
	- - leds -1 - - - - -
endef

$(eval $(kernel-module))
$(eval $(generic-package))
