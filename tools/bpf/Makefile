# SPDX-License-Identifier: GPL-2.0
# make O=DIR builds the tests' and the benchmark's programs in DIR.
# Where X.bpf.c lies beside X.c, the program bpf_X has it as the skeleton X_bpf.

CLANG ?= clang
BPFTOOL ?= $(shell PATH=$$PATH:/usr/sbin command -v bpftool)

vpath %.c tests timing
programs := calls packets races trie types timing
includes := -I../../include/uapi -iquote tests -iquote ../example -iquote ../testing/e2e -iquote $(O)

all: $(programs:%=$(O)/bpf_%) $(O)/xdp_trie.bpf.o
.SECONDARY:
.DELETE_ON_ERROR:

$(patsubst %,$(O)/bpf_%,calls races trie): $(O)/bpf_%: $(O)/%.skel.h

$(O)/bpf_%: %.c
	$(CC) -O2 -g -Wall -Wextra -Wno-unused-parameter -Werror -D_GNU_SOURCE -pthread \
		$(includes) -MMD -MP -o $@ $< -lbpf

$(O)/%.skel.h: $(O)/%.bpf.o
	$(BPFTOOL) gen skeleton $< >$@

$(O)/%.bpf.o: %.bpf.c
	$(CLANG) -target bpf -mcpu=v3 -O2 -g -Wall -Werror $(includes) -MMD -MP \
		-idirafter /usr/include/$(shell $(CLANG) -print-multiarch) -c -o $@ $<

-include $(wildcard $(O)/*.d)
