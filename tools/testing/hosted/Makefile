# SPDX-License-Identifier: GPL-2.0
# The hosted programs. Run from the top of the tree: make -f tools/testing/hosted/Makefile

.DEFAULT_GOAL := explore
.PHONY: explore stress hops

include tools/testing/hosted/native.mk
include tools/testing/fuzz/fuzz.mk

EXPLORE := $(HOSTED_OUT)/explore
EXPLORE_OBJECTS := $(patsubst %.c,$(EXPLORE).d/%.o,$(HOSTED_SOURCES) kunit/linearize.c \
	kunit/map.c tools/testing/hosted/map_rows.c \
	$(sort $(wildcard tools/testing/explore/*.c tools/testing/explore/*/*.c)))
SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all

explore: $(EXPLORE)

$(EXPLORE): $(EXPLORE_OBJECTS)
	$(CC) $(SANITIZE) -no-pie -static-libasan -static-libubsan -o $@ $^

# The machinery runs at every step, and fibers and the heap go behind ASan's back.
$(patsubst %,$(EXPLORE).d/tools/testing/explore/%.o,fiber heap sched search): SANITIZE := -O2

$(EXPLORE).d/%.o: %.c | $(HOSTED_STUBS)
	@mkdir -p $(@D)
	$(CC) $(HOSTED_COMMON_CFLAGS) -idirafter tools/testing/explore -O1 -fno-pie \
		-fno-optimize-sibling-calls -fcf-protection=none $(SANITIZE) -c -o $@ $<

-include $(EXPLORE_OBJECTS:.o=.d)

stress hops: %: $(HOSTED_OUT)/%

$(HOSTED_OUT)/stress: $(patsubst %,$(HOSTED_OUT)/native.d/%.o,kunit/linearize kunit/map \
	$(addprefix tools/testing/hosted/,map_rows stress_order stress_threads))
$(HOSTED_OUT)/stress $(HOSTED_OUT)/hops: $(HOSTED_OUT)/%: $(HOSTED_OUT)/native.d/tools/testing/hosted/%.o \
		$(HOSTED_LIB)
	$(CC) -o $@ $(filter %.o,$^) $(HOSTED_LIB) $(HOSTED_LDLIBS)

-include $(wildcard $(patsubst %,$(HOSTED_OUT)/native.d/%/*.d,tools/testing/hosted kunit))
