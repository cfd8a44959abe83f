# SPDX-License-Identifier: GPL-2.0-only

# The kernel to build the module for.
KDIR ?= /lib/modules/$(shell uname -r)/build
# The kernel that the demo and the benchmark boot; selftests/qemu/kernel.sh lists them.
GUEST ?= 6.12

TIERS := debug controllers ports kernels more package

.PHONY: modules clean chip-lists demo shell picture lint bench test test-all $(TIERS:%=test-%)

modules:
	@test -d "$(KDIR)" || { echo "There are no kernel headers in $(KDIR)." \
		"Install them, or name another tree with KDIR=." >&2; exit 1; }
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules

clean:
	rm -rf build
	if test -d "$(KDIR)"; then $(MAKE) -C $(KDIR) M=$(CURDIR) clean; fi

chip-lists:
	@tools/chips/lists.sh

demo shell:
	@selftests/demo/demo.sh $@ $(GUEST)

picture:
	@selftests/demo/demo.sh $@ $(GUEST)
	@selftests/demo/fade.sh $(GUEST)

# selftests/tiers lists the suites of each tier.
test:
	@selftests/run.sh main

$(TIERS:%=test-%):
	@selftests/run.sh $(@:test-%=%)

lint:
	@selftests/run.sh lint

test-all:
	@selftests/run.sh $(TIERS) main lint

bench:
	@selftests/bench/bench.sh $(GUEST)
	@selftests/bench/serve.sh $(GUEST)

# The DKMS source is shipped without these.
-include tools/tools.mk dt-bindings/overlays.mk tools/packaging/packaging.mk
