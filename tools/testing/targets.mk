# SPDX-License-Identifier: GPL-2.0
# Every test target closes with "N passed, N failed", which tools/scripts/total adds up.

TEST_STAGES = test-kunit 'test-6.1 test-6.12' test-hosted \
	'test-litmus test-fuzz test-bench test-scripts test-files' 'test-promises test-circles'
# These cost a kernel build each, which "make test" spares a newcomer.
CI_STAGES = 'test-newest test-newest-build' test-kcsan-short
KERNEL_TESTS = test-kcsan test-rt test-cpus test-hotplug test-failslab test-reload \
	test-memory test-stalls test-lockdown test-builds test-builtin test-oldest test-arm64 \
	test-misuse test-demo
SOAK_SECONDS = $(or $(SECONDS),600)

.PHONY: test test-all test-kernel test-kunit test-6.1 test-6.12 test-scripts
.PHONY: test-ci test-newest test-newest-build test-kcsan-short soak soak-kernel $(KERNEL_TESTS)

# Installing and fetching come first, where their progress and sudo's prompt can be seen.
.PHONY: test-setup
test-ci: MORE_GROUPS = warnings
test-ci: MORE_KERNELS = uml-smp kcsan
test-kernel: MORE_GROUPS = cross qemu-arm64
test-all: MORE_GROUPS = warnings cross qemu-arm64 deb deb-test
test-setup:
	@tools/scripts/need modules kernel initrd qemu tool bats data hosted fuzz report $(MORE_GROUPS)
	@for kernel in 6.1 6.12 kasan $(MORE_KERNELS); do \
		tools/testing/guest/kernel $$kernel >/dev/null || exit; done

test: test-setup ## KUnit under KASAN, end-to-end tests on 6.1 and 6.12, hosted checks, fuzzing
	@tools/scripts/total $(TEST_STAGES)

test-ci: test-setup ## those, test-newest and a short pass under KCSAN
	@tools/scripts/total $(TEST_STAGES) $(CI_STAGES)

test-all: test-setup ## those, test-kernel, test-mutants, test-packages and test-maple
	@tools/scripts/total $(TEST_STAGES) $(CI_STAGES) 'test-kernel test-mutants' \
		'test-packages test-maple'

test-kunit: ## the KUnit suites under KASAN, lockdep, kmemleak and UBSAN
	@tools/testing/guest/kunit kasan

test-newest: ## the KUnit suites on the newest kernel in Debian's backports
	@tools/testing/guest/kunit uml-smp

test-newest-build:
	@tools/testing/e2e/kernel/builds newest

test-kcsan-short:
	@tools/testing/guest/kunit -c 2 -a kcsan.skip_watch=1000 -f '*threads*' kcsan effort=30

test-6.1 test-6.12:
	@tools/testing/e2e/run $(@:test-%=%)

.PHONY: test-files
test-files: ## the files that conlistctl reads
	@tools/testing/e2e/files/run

test-scripts: ## the scripts that build and judge the other tests
	@tools/testing/e2e/scripts

test-kernel: test-setup ## the long tests below
	@tools/scripts/total $(KERNEL_TESTS)

test-kcsan: ## KUnit and stress under KCSAN
	@tools/testing/e2e/run -c 3 -t 3000 -a kcsan.skip_watch=1000 kcsan kernel/kunit kernel/stress

test-rt: ## the end-to-end tests and stress on PREEMPT_RT
	@tools/testing/e2e/run -t 3000 rt \
		$(basename $(notdir $(wildcard tools/testing/e2e/*.bats))) kernel/stress

test-cpus: ## stress on 16 virtual CPUs
	@tools/testing/e2e/run -c 16 -t 3000 6.12 kernel/stress

test-hotplug: ## CPUs that come and go during a run
	@tools/testing/e2e/run -c 3 -t 3000 kasan kernel/hotplug

test-failslab: ## failed allocations, through the controls
	@tools/testing/e2e/run -t 3000 kasan kernel/failslab

test-reload: ## 100 rounds of load, heavy use and unload
	@tools/testing/e2e/run -t 3000 kasan kernel/reload

test-memory: ## churn, and filling a small guest
	@tools/testing/e2e/run -m 192 -t 3000 6.12 kernel/memory

test-stalls: ## long lists, and destroying ten million entries
	@tools/testing/e2e/run -m 2048 -t 3000 6.12 kernel/stalls

test-misuse: ## a debug kernel warns of updates that overlap
	@tools/testing/e2e/kernel/misuse

test-lockdown: ## what works under kernel lockdown
	@tools/testing/e2e/run 6.12 kernel/lockdown

test-builds: ## no warning for arm64, i386, Linux 6.1, or without debugfs
	@tools/testing/e2e/kernel/builds

test-builtin: ## built into a kernel, with and without the papers' algorithms
	@tools/testing/e2e/kernel/builtin

test-oldest: ## the KUnit suites on Linux 6.1
	@tools/testing/guest/kunit uml-6.1

test-arm64: ## the KUnit suites on emulated arm64
	@tools/testing/guest/kunit -c 2 qemu-arm64

test-demo: ## "make run" works
	@$(MAKE) -s run && echo '1 passed, 0 failed'

soak: test-setup ## stress in the kernel and hosted, side by side, for SECONDS=
	@tools/scripts/total -v SECONDS=$(SOAK_SECONDS) 'soak-kernel soak-hosted'

soak-kernel:
	@tools/testing/e2e/run -c 3 -t $$(($(SOAK_SECONDS) + 1800)) \
		-a SOAK_SECONDS=$(SOAK_SECONDS) kasan kernel/soak
