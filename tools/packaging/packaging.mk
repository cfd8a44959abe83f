# SPDX-License-Identifier: GPL-2.0-only
# Included by the top-level Makefile. See Documentation/install.md for the
# variables, which reach the scripts through the environment.

packaging_source := $(abspath $(dir $(lastword $(MAKEFILE_LIST))))

.PHONY: deb setup install uninstall

deb:
	@$(packaging_source)/deb.sh $(DEB_ARCH)

setup:
	@$(packaging_source)/board.sh $(DEB)

install: modules overlays tools
	@$(packaging_source)/install.sh install

uninstall:
	@$(packaging_source)/install.sh uninstall
