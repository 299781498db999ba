# SPDX-License-Identifier: GPL-2.0

# CONFIG_CONLIST comes from Kconfig inside a kernel tree; outside, build it all.
ifneq ($(KBUILD_EXTMOD),)
CONFIG_CONLIST := m
CONFIG_CONLIST_PAPERS := y
CONFIG_CONLIST_CTL := m
CONFIG_CONLIST_KUNIT_TEST := $(if $(CONFIG_KUNIT),m)
endif

# Before Linux 6.10, $(src) is relative when the build is in a kernel tree.
conlist_root := $(if $(wildcard $(src)/Kbuild),$(src),$(srctree)/$(src))
conlist_objects = $(patsubst $(conlist_root)/%.c,%.o, \
	$(sort $(wildcard $(1:%=$(conlist_root)/%/*.c))))

ccflags-y := -I$(conlist_root)/include -I$(conlist_root)/include/uapi -I$(conlist_root)/src
# Outside a kernel tree there is no Kconfig to define it.
ccflags-$(CONFIG_CONLIST_PAPERS) += -DCONFIG_CONLIST_PAPERS=1

conlist-y := $(call conlist_objects,src/api src/core src/indexed src/indexed/ranges \
	src/lists src/queues)
conlist-$(CONFIG_CONLIST_PAPERS) += $(call conlist_objects,src/lists/* src/queues/papers)
conlist_ctl-y := $(call conlist_objects,src/control src/bench)
conlist_kunit-y := $(call conlist_objects,kunit)

obj-$(CONFIG_CONLIST) += conlist.o
obj-$(CONFIG_CONLIST_CTL) += $(if $(conlist_ctl-y),conlist_ctl.o)
obj-$(CONFIG_CONLIST_KUNIT_TEST) += $(if $(conlist_kunit-y),conlist_kunit.o)
