# SPDX-License-Identifier: GPL-2.0
# The fuzzers: src/control over the real-thread build, and conlistctl's file reader.

.PHONY: fuzzers

CLANG ?= clang
FUZZ := $(HOSTED_OUT)/fuzz.d
# The kernel allows arithmetic on wild user pointers.
FUZZ_SANITIZE := -fsanitize=address,undefined -fno-sanitize=pointer-overflow \
	-fno-sanitize-recover=all
FUZZ_CFLAGS = $(HOSTED_CFLAGS) -O1 -Wno-gnu-variable-sized-type-not-at-end -Wno-unused-value \
	-Wno-unknown-warning-option
FUZZ_PLAIN_CFLAGS := -g -O1 -Wall -D_GNU_SOURCE -iquote tools/testing -iquote tools/testing/hosted -iquote tools/conlistctl -MMD -MP

FUZZ_CONTROL := $(patsubst %,$(FUZZ)/src/control/%.o,\
	address command contents directory instance instance_ioctls ioctl line ops page \
	prefix_ops range_ops refusal text)
FUZZ_KERNEL := $(FUZZ_CONTROL) $(FUZZ)/tools/testing/fuzz/kernel.o
FUZZ_PARSER := $(FUZZ)/src/control/bench_file.o $(FUZZ)/src/bench/params.o
FUZZ_BENCH := $(sort $(FUZZ_PARSER) $(patsubst %.c,$(FUZZ)/%.o,tools/bench/machine.c \
	$(filter-out %/kthread.c %/machine.c %/run.c src/bench/peer%,$(wildcard src/bench/*.c))))
FUZZ_LIBRARY := $(NATIVE_SOURCES:%.c=$(FUZZ)/%.o)
FUZZ_READER := $(patsubst %.c,$(FUZZ)/%.o,$(wildcard tools/conlistctl/input/*.c) \
	tools/conlistctl/number.c tools/conlistctl/progress.c)

fuzzers: $(patsubst %,$(HOSTED_OUT)/fuzz-%,bench command ioctl keyfile)

$(HOSTED_OUT)/fuzz-command $(HOSTED_OUT)/fuzz-ioctl: $(FUZZ_KERNEL) $(FUZZ_LIBRARY)
$(HOSTED_OUT)/fuzz-bench: $(FUZZ_BENCH) $(FUZZ_KERNEL) $(FUZZ_LIBRARY)
$(HOSTED_OUT)/fuzz-keyfile: $(FUZZ_READER)
$(HOSTED_OUT)/fuzz-keyfile: HOSTED_LDLIBS += -lyajl
$(HOSTED_OUT)/fuzz-%: $(FUZZ)/tools/testing/fuzz/%.o
	$(CLANG) $(FUZZ_SANITIZE) -fsanitize=fuzzer -o $@ $^ $(HOSTED_LDLIBS)

# Only the decoders guide the search: the lists' many branches would distract it.
$(FUZZ_CONTROL) $(FUZZ_PARSER) $(FUZZ_READER): FUZZ_SANITIZE += -fsanitize=fuzzer-no-link
$(FUZZ_KERNEL) $(FUZZ_PARSER) $(patsubst %,$(FUZZ)/tools/testing/fuzz/%.o,bench command ioctl): \
	FUZZ_CFLAGS += -include tools/testing/fuzz/kernel.h
$(FUZZ)/tools/testing/hosted/native/qsbr.o $(FUZZ)/tools/testing/fuzz/keyfile.o: \
	FUZZ_CFLAGS := $(FUZZ_PLAIN_CFLAGS)
$(FUZZ_READER): FUZZ_CFLAGS := $(FUZZ_PLAIN_CFLAGS) -DTEXT_BLOCK=128 -DJSON_TOKEN_MAX=300 \
	$(foreach f,calloc exit fclose fopen free iconv_close iconv_open reallocarray warnx \
		yajl_alloc yajl_free,-D$f=fuzz_$f)
$(FUZZ)/src/control/address.o: FUZZ_CFLAGS += -DFUZZ_PRINTS_ADDRESSES
$(FUZZ)/tools/testing/hosted/native/slab.o: FUZZ_CFLAGS += -DUSE_MALLOC=true

$(FUZZ)/%.o: %.c | $(HOSTED_STUBS)
	@mkdir -p $(@D)
	$(CLANG) $(FUZZ_CFLAGS) $(FUZZ_SANITIZE) -c -o $@ $<

-include $(wildcard $(FUZZ)/*/*/*.d $(FUZZ)/*/*/*/*.d)
