# SPDX-License-Identifier: GPL-2.0

.PHONY: explore test-hosted test-circles test-mutants soak-hosted contention fuzzers fuzz test-fuzz
.PHONY: test-hosted-short test-hosted-long test-hosted-threads

# Targets that run side by side share the objects in build/hosted.
HOSTED_LOCK = flock tools/testing/hosted/Makefile
HOSTED_MAKE = $(HOSTED_LOCK) $(MAKE) -s -j$(shell nproc) -f tools/testing/hosted/Makefile

explore: ## build the schedule explorer, build/hosted/explore
	@tools/scripts/need hosted
	@$(HOSTED_MAKE) explore

test-hosted: explore ## check every algorithm under controlled schedules and on real threads
	@$(HOSTED_MAKE) stress hops
	@tools/testing/hosted/run

test-hosted-short test-hosted-long: explore
	@tools/testing/hosted/run $(@:test-hosted-%=%)

test-hosted-threads:
	@tools/scripts/need hosted
	@$(HOSTED_MAKE) stress hops
	@tools/testing/hosted/run threads

soak-hosted: explore ## check with ever-new seeds, for SECONDS=N
	@$(HOSTED_MAKE) stress hops
	@tools/testing/hosted/run '$(or $(SECONDS),600)'

test-mutants: explore ## plant bugs in a scratch copy, and see each caught
	@tools/testing/mutants/run $(MUTANTS)

contention: explore ## count cache lines, waits and retries for up to 64 simulated threads
	@build/hosted/explore --check lines --algo '$(or $(ALGOS),*)'
	@build/hosted/explore --check contention --algo '$(or $(ALGOS),*)'

fuzzers:
	@tools/scripts/need hosted fuzz
	@$(HOSTED_MAKE) fuzzers

fuzz: fuzzers ## fuzz the command parsers, the ioctls and the key file reader, each for SECONDS=N
	@tools/testing/fuzz/run long '-max_total_time=$(or $(SECONDS),60)'

test-fuzz: fuzzers ## fuzz briefly, from a fixed seed
	@rm -rf build/hosted/fuzz/short
	@tools/testing/fuzz/run short -seed=1 -runs=30000

test-circles: explore ## no circle of calls between the files of any module or program
	@$(HOSTED_MAKE) stress hops
	@$(BENCH_MAKE) selftest
	@tools/testing/hosted/circles
