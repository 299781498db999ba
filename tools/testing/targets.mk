# SPDX-License-Identifier: GPL-2.0
# Every test target closes with "N passed, N failed", which tools/scripts/total adds up.

# "make test": one guest that is quick to build.
QUICK_TESTS = test-uml-smp test-newest test-files test-hosted-short

# The rest of "make test-ci". These run two at a time, so put the longest first.
# A new test goes here, and its kernel, if it needs another, in CI_KERNELS.
CI_TESTS = \
	test-kunit \
	test-6.12 \
	test-6.1 \
	test-kasan-bench \
	test-kcsan-short \
	test-ipset-quick \
	test-bpf-quick \
	test-fuzz \
	test-promises \
	test-hosted-threads \
	test-bench \
	test-scripts \
	test-circles
# These run beside them at low priority, so none may have a time-out by the clock.
CI_FILLERS = test-litmus test-docs test-newest-build test-lint test-hosted-long
CI_KERNELS = kasan 6.12 6.1 data uml-smp uml-net kcsan
CI_GROUPS = qemu fuzz report warnings lint docs btf bpf

KERNEL_TESTS = test-kcsan test-rt test-cpus test-hotplug test-failslab test-reload \
	test-memory test-stalls test-lockdown test-builds test-builtin test-oldest test-arm64 \
	test-misuse test-demo
SOAK_SECONDS = $(or $(SECONDS),600)

.PHONY: test test-rest test-ci test-all test-kernel test-kunit test-6.1 test-6.12 test-uml-smp
.PHONY: test-kasan-bench test-newest test-newest-build test-kcsan-short test-lint test-docs
.PHONY: test-scripts soak soak-kernel $(KERNEL_TESTS)

# Installing and fetching come first, where their progress and sudo's prompt can be seen.
# Downloads and the serial parts of builds leave a CPU idle, so several jobs run at once.
.PHONY: test-setup
SETUP_KERNELS = 6.1 6.12 kasan
test: SETUP_KERNELS = uml-smp data
test-rest test-ci test-all: SETUP_KERNELS = $(CI_KERNELS)
test-rest test-ci: SETUP_GROUPS = $(CI_GROUPS)
test-all: SETUP_GROUPS = $(CI_GROUPS) cross qemu-arm64 deb deb-test
test-kernel: SETUP_GROUPS = qemu cross qemu-arm64
soak: SETUP_GROUPS = qemu
test-setup:
	@tools/scripts/need source modules kernel initrd tool bats hosted $(SETUP_GROUPS)
	@printf '%s\n' $(SETUP_KERNELS:%='tools/testing/guest/kernel % >/dev/null') \
		'$(MAKE) -s explore' | xargs -d '\n' -P 3 -n 1 sh -c

test: test-setup ## KUnit and end-to-end tests in one guest, and a short exploration
	@tools/scripts/total '$(QUICK_TESTS)'

test-rest: test-setup ## what test-ci adds to test
	@tools/scripts/total -b '$(CI_FILLERS)' '$(CI_TESTS)'

test-ci: test-setup ## "make test", then debug kernels, Debian's kernels, fuzzers and lint
	@tools/scripts/total -b '$(CI_FILLERS)' '$(CI_TESTS) $(QUICK_TESTS)'

test-all: test-setup ## test-ci, test-kernel, test-mutants, test-packages, test-maple, test-ipset and test-bpf
	@tools/scripts/total test-ci 'test-kernel test-mutants' 'test-packages test-maple' \
		'test-ipset test-bpf'

test-kunit: ## the KUnit suites under KASAN, lockdep, kmemleak and UBSAN
	@tools/testing/guest/kunit kasan

test-newest: ## the KUnit suites on the newest kernel in Debian's backports
	@tools/testing/guest/kunit uml-smp

test-newest-build: ## no warning with W=1 on that kernel
	@tools/testing/e2e/kernel/builds newest

test-kcsan-short: ## KUnit's threaded cases under KCSAN
	@tools/testing/guest/kunit -c 2 -a kcsan.skip_watch=1000 -f '*threads*' kcsan effort=30

test-uml-smp test-6.1 test-6.12: ## the end-to-end tests on that kernel
	@tools/testing/e2e/run $(@:test-%=%)

# Recording a stack for each allocation would take most of the time.
test-kasan-bench: ## the benchmark's end-to-end tests under KASAN and lockdep
	@tools/testing/e2e/run -t 3000 -a 'kmemleak=off stack_depot_disable=on' kasan \
		$(wildcard tools/testing/e2e/bench*.bats)

test-lint test-docs:
	@$(MAKE) -s $(@:test-%=%) && echo '1 passed, 0 failed'

.PHONY: test-files
test-files: ## the files that conlistctl reads
	@tools/testing/e2e/files/run

test-scripts: ## the scripts that build and judge the other tests
	@tools/testing/e2e/scripts

test-kernel: test-setup ## the long tests of the kernel, from test-kcsan to test-demo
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
	@tools/testing/e2e/run -m 768 -a kernelcore=192M -t 3000 -f 'with a queue' 6.12 kernel/memory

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
