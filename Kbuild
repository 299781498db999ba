# SPDX-License-Identifier: GPL-2.0

# CONFIG_CONLIST comes from Kconfig inside a kernel tree; outside, build it all.
ifneq ($(KBUILD_EXTMOD),)
CONFIG_CONLIST := m
CONFIG_CONLIST_PAPERS := y
CONFIG_CONLIST_CTL := m
CONFIG_CONLIST_IPSET := $(if $(CONFIG_IP_SET),m)
CONFIG_CONLIST_KUNIT_TEST := $(if $(CONFIG_KUNIT),m)

# Programs find a module's functions through its BTF. dkms.conf makes the same tests.
conlist_bpf_lacks := $(strip $(or \
	$(if $(filter $(addprefix 6.,1 2 3 4 5 6 7 8 9 10 11),$(VERSION).$(PATCHLEVEL)), \
		Linux 6.12 or later), \
	$(if $(CONFIG_DEBUG_INFO_BTF_MODULES),,CONFIG_DEBUG_INFO_BTF_MODULES), \
	$(if $(CONFIG_BPF_JIT),,CONFIG_BPF_JIT), \
	$(if $(wildcard $(objtree)/vmlinux),,kernel headers that come with vmlinux), \
	$(if $(wildcard $(RESOLVE_BTFIDS)),,kernel headers that come with resolve_btfids), \
	$(if $(shell command -v $(PAHOLE)),,the program pahole)))
CONFIG_CONLIST_BPF := $(if $(conlist_bpf_lacks),,m)
# kbuild reads this file for other steps too.
ifneq ($(and $(conlist_bpf_lacks),$(need-modorder),$(filter-out silent_,$(or $(quiet),loud))),)
$(info conlist: leaving out conlist_bpf.ko, which needs $(conlist_bpf_lacks))
endif
endif

# Before Linux 6.10, $(src) is relative when the build is in a kernel tree.
conlist_root := $(if $(wildcard $(src)/Kbuild),$(src),$(srctree)/$(src))
conlist_objects = $(patsubst $(conlist_root)/%.c,%.o, \
	$(sort $(wildcard $(1:%=$(conlist_root)/%/*.c))))

ccflags-y := -I$(conlist_root)/include -I$(conlist_root)/include/uapi -I$(conlist_root)/src
# Outside a kernel tree there is no Kconfig to define it.
ccflags-$(CONFIG_CONLIST_PAPERS) += -DCONFIG_CONLIST_PAPERS=1
# The stable series gained this in mid-life, so no version number tells.
CFLAGS_src/ipset/type.o := $(shell grep -qs cancel_gc \
	$(srctree)/include/linux/netfilter/ipset/ip_set.h && echo -DCONLIST_HAVE_IPSET_CANCEL_GC)

conlist-y := $(call conlist_objects,src/api src/prefixes src/indexed src/indexed/ranges \
	src/lists src/queues src/core)
conlist-$(CONFIG_CONLIST_PAPERS) += $(call conlist_objects,src/lists/* src/queues/papers)
conlist_ctl-y := $(call conlist_objects,src/control src/bench)
conlist_bpf-y := $(call conlist_objects,src/bpf)
conlist_ipset-y := $(call conlist_objects,src/ipset)
conlist_kunit-y := $(call conlist_objects,kunit)

obj-$(CONFIG_CONLIST) += conlist.o
obj-$(CONFIG_CONLIST_CTL) += $(if $(conlist_ctl-y),conlist_ctl.o)
obj-$(CONFIG_CONLIST_BPF) += conlist_bpf.o
obj-$(CONFIG_CONLIST_IPSET) += conlist_ipset.o
obj-$(CONFIG_CONLIST_KUNIT_TEST) += $(if $(conlist_kunit-y),conlist_kunit.o)
