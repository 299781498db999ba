# SPDX-License-Identifier: GPL-2.0
# make [KDIR=kernel build directory] [CONLIST=absolute path of a built checkout]
# make conlist_xdp.bpf.o needs clang and libbpf's headers, but no kernel's.

KDIR ?= /lib/modules/$(shell uname -r)/build
CLANG ?= clang

.PHONY: modules clean
modules clean:
	$(MAKE) -C '$(KDIR)' M='$(CURDIR)' $@

# A checkout has conlist's header two levels up. Debian keeps <asm/types.h> in a folder of
# the architecture, where clang does not look when it compiles for BPF.
%.bpf.o: %.bpf.c
	$(CLANG) -target bpf -O2 -g -Wall -I../../include/uapi $(CPPFLAGS) \
		-idirafter /usr/include/$(shell $(CLANG) -print-multiarch) -c -o $@ $<
