# SPDX-License-Identifier: GPL-2.0

PREFIX ?= /usr/local

.PHONY: tool install install-tool install-source install-modules uninstall deb test-packages

install_script = DESTDIR='$(DESTDIR)' PREFIX='$(PREFIX)' KDIR='$(KDIR)' tools/packaging/install

tool: ## build conlistctl, in build/conlistctl
	@test -e /usr/include/libsmartcols/libsmartcols.h -a -e /usr/include/yajl/yajl_parse.h || tools/scripts/need tool
	$(MAKE) -C tools/conlistctl

# A machine may lack headers for its running kernel; one named by KDIR= must exist.
with_modules := $(or $(wildcard $(KDIR)/Makefile),$(filter-out file,$(origin KDIR)))

install: install-tool install-source $(if $(with_modules),install-modules) ## install the tool, the modules and their source, under DESTDIR= and PREFIX=
	@$(if $(with_modules),,echo 'conlist: no kernel headers in $(KDIR), so the modules' \
		'were left out. Install the headers, or name others with KDIR=.' >&2)

install-tool: tool
	@$(install_script) tool

install-source:
	@$(install_script) source

install-modules: modules
	@$(install_script) modules

uninstall: ## remove what "make install" put in place
	@$(install_script) remove

deb: ## build the Debian packages, in build/deb
	@tools/packaging/deb

test-packages: deb ## install the packages in a scratch Debian system and boot it
	@tools/packaging/test
