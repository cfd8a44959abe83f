# SPDX-License-Identifier: GPL-2.0-only
# The OpenWrt packages kmod-leds-strip, kmod-leds-strip-configfs and ledstrip.
# In OpenWrt's tree:
#
#   ln -s /path/to/ledstrip/tools/packaging/openwrt package/kernel/ledstrip
#
# Leave kmod-leds-ws2812b out of the image, since it claims the same nodes.

include $(TOPDIR)/rules.mk
include $(INCLUDE_DIR)/kernel.mk

LEDSTRIP_SOURCE:=$(realpath $(CURDIR)/../../..)

PKG_NAME:=ledstrip
PKG_VERSION:=$(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' $(LEDSTRIP_SOURCE)/dkms.conf)
PKG_RELEASE:=1
PKG_LICENSE:=GPL-2.0-only

include $(INCLUDE_DIR)/package.mk

define KernelPackage/leds-strip
  SUBMENU:=LED modules
  TITLE:=Addressable LED strips on SPI
  KCONFIG:=CONFIG_SPI=y CONFIG_SPI_MASTER=y CONFIG_LEDS_CLASS_MULTICOLOR=y
  FILES:=$(PKG_BUILD_DIR)/leds-strip.ko
  AUTOLOAD:=$(call AutoProbe,leds-strip,1)
endef

define KernelPackage/leds-strip-configfs
  SUBMENU:=LED modules
  TITLE:=Add LED strips on a running system
  DEPENDS:=+kmod-leds-strip +kmod-fs-configfs
  FILES:=$(PKG_BUILD_DIR)/leds-strip-configfs.ko
endef

define Package/ledstrip
  SECTION:=utils
  CATEGORY:=Utilities
  TITLE:=Control addressable LED strips
  DEPENDS:=+kmod-leds-strip +kmod-leds-strip-configfs
endef

# sysupgrade keeps these.
define Package/ledstrip/conffiles
/etc/ledstrip/
endef

define Build/Prepare
	$(CP) $(addprefix $(LEDSTRIP_SOURCE)/,Kbuild dkms.conf drivers tools) $(PKG_BUILD_DIR)
endef

define Build/Compile
	$(KERNEL_MAKE) M=$(PKG_BUILD_DIR) modules
	$(MAKE) -C $(PKG_BUILD_DIR)/tools/ledstrip CC="$(TARGET_CC)" \
		CPPFLAGS="$(TARGET_CPPFLAGS)" CFLAGS="$(TARGET_CFLAGS)" LDFLAGS="$(TARGET_LDFLAGS)"
endef

define Package/ledstrip/install
	$(INSTALL_DIR) $(1)/usr/bin $(1)/usr/libexec $(1)/etc/init.d
	$(INSTALL_BIN) $(PKG_BUILD_DIR)/tools/ledstrip/ledstrip $(1)/usr/bin
	$(INSTALL_BIN) $(PKG_BUILD_DIR)/tools/packaging/ledstrip.init $(1)/usr/libexec
	$(INSTALL_BIN) $(PKG_BUILD_DIR)/tools/packaging/openwrt/ledstrip.init $(1)/etc/init.d/ledstrip
endef

$(eval $(call KernelPackage,leds-strip))
$(eval $(call KernelPackage,leds-strip-configfs))
$(eval $(call BuildPackage,ledstrip))
