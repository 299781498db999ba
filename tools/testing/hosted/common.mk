# SPDX-License-Identifier: GPL-2.0
# What the hosted builds share. Paths are from the top of the tree.

HOSTED_OUT ?= build/hosted
HOSTED_SOURCES := $(filter-out src/api/module.c src/core/trace.c, \
	$(wildcard $(patsubst %,src/%/*.c,api prefixes indexed indexed/ranges lists lists/* queues core \
		queues/papers))) \
	tools/testing/hosted/shim/sort.c tools/testing/hosted/time_limit.c

# The shim stands in for every kernel header, so those only have to exist. The
# few that the C library needs too stay the system's.
HOSTED_STUBS := $(addprefix $(HOSTED_OUT)/include/, \
	$(filter-out linux/conlist% $(patsubst %,linux/%.h,errno ioctl limits stddef types), \
	$(sort $(shell grep -rhoP '^.include <\K(linux|asm|trace)/[^>]+' \
		include src kunit/linearize.c kunit/map.c))))

HOSTED_COMMON_CFLAGS := -std=gnu11 -g -Wall -Wmissing-prototypes -Wno-pointer-sign \
	-Wno-maybe-uninitialized -DCONFIG_CONLIST_PAPERS=1 \
	-D_GNU_SOURCE -fno-strict-aliasing -fno-delete-null-pointer-checks \
	-include tools/testing/hosted/shim/shim.h -Iinclude -Iinclude/uapi -Isrc -iquote kunit \
	-iquote tools/testing -iquote tools/testing/hosted -Itools/testing/hosted/shim -I$(HOSTED_OUT)/include -MMD -MP

$(HOSTED_STUBS):
	@mkdir -p $(@D) && touch $@
