# SPDX-License-Identifier: GPL-2.0

.PHONY: test-ipset test-ipset-quick bench-ipset

test-ipset: ## conlist's hash:net beside ipset's own, on Linux 6.1, 6.12 and 7.3
	@tools/ipset/test

test-ipset-quick:
	@tools/ipset/test quick

bench-ipset: ## time conlist's hash:net, ipset's own and nftables on Tor's geoip data
	@tools/ipset/bench/run
