# SPDX-License-Identifier: GPL-2.0
# kbuild reads Kbuild, not this file. "make help-all" lists the targets.

KDIR ?= /lib/modules/$(shell uname -r)/build

.PHONY: modules clean help help-all
.NOTPARALLEL:

modules: ## (default) build the modules for the running kernel, or for KDIR=
	$(if $(word 2,$(subst :, ,$(CURDIR)/)),$(error kbuild cannot work in a path with a \
		space or colon: '$(CURDIR)'. Move or rename the checkout))
	@test -e '$(KDIR)/Makefile' || { echo "conlist: no kernel headers in $(KDIR)." \
		"Install them, name others with KDIR=, or try 'make run'." >&2; exit 1; }
	$(MAKE) -C '$(KDIR)' M='$(CURDIR)' modules

include $(sort $(wildcard tools/*/targets.mk tools/testing/*/targets.mk))

clean: ## remove what was built here; cached kernels stay
	rm -rf build
	find . -name .git -prune -o -type f \( -name '*.o' -o -name '*.ko' -o -name '*.mod' \
		-o -name '*.mod.c' -o -name '.*.cmd' -o -name Module.symvers \
		-o -name modules.order \) -exec rm {} +

HELP = modules tool install uninstall deb run shell run-maple test test-ci bench lint docs \
	clean help-all

help: ## list the main targets
	@awk -v wanted='$(HELP)' -f tools/scripts/help.awk $(MAKEFILE_LIST)

help-all: ## list every target
	@awk -f tools/scripts/help.awk $(MAKEFILE_LIST)
