# SPDX-License-Identifier: GPL-2.0

.PHONY: bench bench-hosted bench-program report test-bench

BENCH_MAKE = $(HOSTED_LOCK) $(MAKE) -s -j$(shell nproc) -f tools/bench/Makefile
REPORT := build/report

bench: ## compare with the kernel's structures on two CPUs (KERNEL=uml: one); ARGS= for conlistctl bench
	@tools/bench/uml $(or $(ARGS),--preset maps --repeats 6)

bench-program:
	@tools/scripts/need tool hosted peers
	@$(BENCH_MAKE) program >&2

bench-hosted: bench-program ## compare with libcds and oneTBB on real threads; ARGS= likewise
	@build/bench/conlist-hosted $(or $(ARGS),--preset maps --repeats 6 --threads all \
		--baseline fastest)

report: $(if $(RESULTS),,bench-program) ## measure and chart in build/report; or RESULTS='a.json ...'
	@tools/scripts/need report
	@mkdir -p $(REPORT)
ifeq ($(RESULTS),)
	@tools/bench/uml --preset growth,latency,memory --json $(ARGS) >$(REPORT)/uml.json
	@build/bench/conlist-hosted --preset scaling,queues --json $(ARGS) >$(REPORT)/hosted.json
endif
	@tools/bench/report $(or $(RESULTS),$(REPORT)/uml.json $(REPORT)/hosted.json) \
		>$(REPORT)/index.new
	@mv $(REPORT)/index.new $(REPORT)/index.html
	@echo "conlist: the report is $(CURDIR)/$(REPORT)/index.html"

test-bench: ## the benchmark's workloads, its result check and its report
	@tools/scripts/need hosted report
	@$(BENCH_MAKE) selftest
	@tools/bench/report_test
	@build/bench/selftest
