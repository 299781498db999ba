# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# For the guests of tools/ipset/boot.

mkdir -p /run
# Or the C library would look at this file again for each address that ipset parses.
echo 'options no-reload' >/etc/resolv.conf

# Remove all rules and sets.
clear_firewall() {
	nft flush ruleset || return
	for tables_of in ip ip6; do
		[ -e /proc/net/${tables_of}_tables_names ] || continue
		while read -r legacy_table; do
			${tables_of}tables-legacy -t "$legacy_table" -F || return
		done </proc/net/${tables_of}_tables_names
	done
	# nftables and list:set let go of a set only after a grace period.
	ipset flush && eventually ipset destroy
}

# eventually COMMAND...: wait for what the kernel does in the background.
eventually() {
	for _ in $(seq 200); do
		! "$@" 2>/dev/null || return 0
		sleep 0.1
	done
	"$@"
}

unload() {
	[ ! -e "/sys/module/$1" ] || eventually rmmod "$1"
}

release_hash_net() {
	clear_firewall && unload conlist_ipset && unload ip_set_hash_net
}

# serve stock|conlist: start afresh, with that module as hash:net.
serve() {
	release_hash_net || return
	case $1 in
	stock) /sbin/modprobe ip_set_hash_net ;;
	conlist) /sbin/modprobe conlist_ipset ;;
	*) false ;;
	esac
}

# geoip_country CODE FILE: the lines "first,last" of a country in Tor's data, or of all.
geoip_country() {
	grep -v '^#' "$2" | if [ "$1" = world ]; then cat; else grep ",$1\$"; fi | cut -d, -f1,2
}
