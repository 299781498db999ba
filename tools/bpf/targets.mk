# SPDX-License-Identifier: GPL-2.0

.PHONY: test-bpf test-bpf-quick

test-bpf: ## BPF programs on the named maps, on Debian's 6.12 and under KASAN
	@tools/bpf/test

test-bpf-quick: ## the part of that which CI runs
	@tools/bpf/test builds quick
