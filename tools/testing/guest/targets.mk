# SPDX-License-Identifier: GPL-2.0

KERNEL ?= 6.12

# Not every guest has a firewall.
demo_boot = tools/$(if $(filter 6.1 6.12 rt kasan uml-net,$(KERNEL)),ipset,testing/guest)/boot

.PHONY: run shell

run: ## demonstrate conlist in a QEMU guest
	@data=$$(tools/testing/guest/kernel data) && \
	$(demo_boot) -l 'conlist conlist_ctl' -f "$$data/usr/share/unicode/Scripts.txt" \
		-f "$$data/usr/share/tor/geoip" \
		-f tools/testing/guest/demo $(KERNEL) \
		'$(if $(MAKE_TERMOUT),/demo,set -o pipefail; /demo 2>&1 | cat)'

shell: ## a shell in a guest with the modules loaded; KERNEL=6.1, 6.12, rt, kasan or kcsan
	@tools/testing/guest/boot -e -i -t 0 $(KERNEL) 'echo "conlist is in /sys/kernel/debug/conlist." \
		"Try conlistctl --help; exit leaves."; sh; true'
