#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0
# shellcheck disable=SC2034 # PARSE is for files.bash
# The reader's one rule: say what was chosen, never guess, and let the user say.

load ../files

TWO_BLOCKS='3221225984 3221226239 0\n3325256704 3325256831 0'

setup() {
	PARSE=(--ranges)
	cd "$BATS_TEST_TMPDIR" || return
}

@test "columns: one line says how a file was read, unless it is a plain dump" {
	notes '1 5 7\n6 9 0\n' '1 5 7\n6 9 0' ''
	notes '1,5,7\n' '1 5 7' 'CSV, in decimal, with columns first,last,value'
	notes '0x1 5 7\n' '1 5 7' 'a table with blanks, in decimal and 0x hex, with columns first,*'
	notes '1\t10\t7\n' '1 16 7' 'a table with tabs, in hex, *' --hex
	notes 'Start IP|End IP\n1|5\n' '1 5 0' '*with columns Start IP=first,End IP=last'
	notes '0.0.0.1 0.0.0.5 7\n' '1 5 7' '*with columns first,last,value'
	PARSE=()
	notes '1 5\n' '1 5' ''
	notes '1\n' '1 0' '*with columns key'
	notes '1\n' '1' '' --queue
	notes '10.0.0.0/8 1\n::/0 2\n' '10.0.0.0/8 1\n::/0 2' '' --prefixes
}

@test "columns: a header may name a length, a mask or a size" {
	for header in network,prefix network,length prefix,length IP,CIDR 'address,Prefix Length' \
		subnet,mask net,bits; do
		reads "$header\n192.0.2.0,24\n198.51.100.0,25\n" "$TWO_BLOCKS"
	done
	reads 'network,netmask\n192.0.2.0,255.255.255.0\n198.51.100.0,255.255.255.128\n' "$TWO_BLOCKS"
	reads 'prefix,network\n/24,192.0.2.0\n25,198.51.100.0\n' "$TWO_BLOCKS"
	for header in start,count start,size base,len address,length; do
		reads "$header\n0,4096\n8192,16384\n" '0 4095 0\n8192 24575 0'
	done
	for header in base,limit base,top; do
		reads "$header\n10,20\n30,40\n" '10 20 0\n30 40 0'
	done
	reads 'start size name\n0 16 a\n' '0 15 2'
	reads 'key,value\n5,7\n' '5 5 7'
	rejects 'network,mask\n10.0.0.0,255.0.255.0\n' '2: * is not an IPv4 address and a length*'
	rejects 'network,prefix\n10.0.0.0/8,16\n' '2: * is a whole range, at odds with*'
	rejects 'network,prefix\n10.0.0.0,n/a\n' '2: * is not an IPv4 address and a length*'
	advises 'start,name\n5,x\n' '2: the last key is missing*' '5 5 2'
	rejects 'network,prefix\n10.0.0.0,\n' '2: * is missing'
	rejects 'start,size\n5,0\n' "2: size '0' leaves the range empty"
	rejects 'start,size\n18446744073709551615,2\n' '2: * go past the last there is'
	rejects 'start,size\n255.255.255.255,2\n' '2: * go past the last there is'
}

@test "columns: a word that names a role does not displace a better one" {
	reads 'first,last,count\n1,5,9\n' '1 5 9'
	reads 'network,count\n0.0.0.0/30,9\n' '0 3 9'
	reads 'from,to,network\n2020,2021,0.0.0.0/30\n' '0 3 2020'
	reads 'first_seen,last_seen,network\n7,9,0.0.0.0/30\n' '0 3 7'
	reads 'Network size report\n1,5,3\n' '1 5 3'
	reads 'Low memory size table\n1 5 3\n' '1 5 3'
	reads 'start size\n1,4\n' '1 4 0'
	reads 'V1,V2\n1,5\n' '1 5 0'
}

@test "columns: JSON fields have the words of headers" {
	reads '{"cidr": "192.0.2.0/24", "id": "ID1"}\n' '3221225984 3221226239 0'
	reads '[{"network": "192.0.2.0", "prefix": 24}, {"ip": "198.51.100.0", "netmask": "255.255.255.128"}]' \
		"$TWO_BLOCKS"
	reads '{"start": 0, "count": 4096, "value": 3}' '0 4095 3'
	reads '{"first": 1, "last": 2, "size": {"x": 1}, "name": [true]}' '1 2 0'
	reads '{"start": "x", "first": 1, "last": 2, "end": [], "value": 3, "values": 4}' '1 2 3'
	reads '{"key": 7, "last": 9, "entries": [{"first": 1, "last": 2}]}' '1 2 0'
	reads '{"first": 1, "last": 2, "entries": [3]}' '1 2 0'
	rejects '{"net": "0.0.0.0/30", "ip": "0.0.0.1"}' '1: "net" means the same as another field*'
	advises '{"first": 1}' '1: the last key is missing*' '1 1 0'
}

@test "columns: a second number that may be a mask, a length or a size is refused" {
	advises '10.0.0.0 255.0.0.0\n' "1: '255.0.0.0' may be a mask*" '167772160 184549375 0'
	reads '10.0.0.0 255.0.0.0\n' '167772160 4278190080 0' --columns first,last
	advises '0.0.0.7 255.255.255.255\n' '1: * may be a mask*' '7 7 0'
	rejects '0.0.0.1 0.0.0.2\n10.0.0.0 255.0.0.0\n' '2: * may be a mask*'
	reads '0.0.0.1 0.0.0.2\n0.0.0.7 255.255.255.255\n' '1 2 0\n7 4294967295 0'
	reads '0.0.0.0 255.255.255.255\n' '0 4294967295 0'
	advises '192.0.2.0,24\n198.51.100.0,25\n' "1: '24' may be a value or*" "$TWO_BLOCKS"
	advises '0.0.1.0,256\n' '1: * may be a value or*' '256 511 0'
	advises 'network,slash\n192.0.2.0,24\n198.51.100.0,25\n' '2: * may be a value or*' "$TWO_BLOCKS"
	advises 'start,length\n192.0.2.0,24\n198.51.100.0,25\n' '2: * may be a prefix length*' "$TWO_BLOCKS"
	advises 'start,until\n1,5\n' '2: * may be a value or*' '1 5 0'
	advises 'pfn,nr_pages\n1,5\n' "1: 'nr_pages' may be a size*" '1 5 0'
	advises '8 4\n' '1: * runs backwards*' '8 11 0'
	reads '0.0.0.0/30 1\n0.0.0.8 24\n' '0 3 1\n8 8 24'
	reads 'ip,hits\n0.0.0.8,24\n0.0.0.9,500\n' '8 8 24\n9 9 500'
}

@test "columns: digits are hex only if the file shows it, or --hex says so" {
	advises '1024..2047\n3000..3999\n' '1: nothing shows the base*' '1024 2047 0\n3000 3999 0'
	advises '1000-1999 : staff\n2000-2999 : guests\n' '1: nothing shows the base*' \
		'1000 1999 1\n2000 2999 2'
	reads '1024..2047\n' '4132 8263 0' --hex
	reads '1000..1999\n2000..2FFF\n' '4096 6553 0\n8192 12287 0'
	reads '0x10..0x1f\n' '16 31 0'
	reads '0010-0019\n' '10 19 0' --decimal
	rejects '10-19\n0100..017F\n' '2: * may be hex, unlike the keys above*'
	advises '7f0000001000 40 first_function\n7f0000001040 1a0 second_function\n' \
		'1: * give --hex --columns first,size,label' \
		"$((0x7f0000001000)) $((0x7f000000103f)) 1\n$((0x7f0000001040)) $((0x7f00000011df)) 2"
	fails 2 '--hex and --decimal exclude each other' conlistctl parse --hex --decimal in
}

@test "columns: a line that holds an address is never a heading" {
	advises 'Example A:192.0.2.0-192.0.2.255\nExample B:198.51.100.0-198.51.100.255\n203.0.113.0/24\n' \
		'1: *' '3221225984 3221226239 1\n3325256704 3325256959 2\n3405803776 3405804031 0'
	advises 'deny from 192.0.2.0/24\n' '1: *' '3221225984 3221226239 0'
	rejects 'Blocks in 2001:db8::/32\n1 2\n' '1: *'
	rejects 'x192.0.2.0/24\n1 2\n' '1: *'
	advises 'Some name,10,19\n' '1: * is not a range*' '10 19 0'
	PARSE=()
	rejects 'Seen from 192.0.2.1\n1 2\n' '1: *'
}

@test "columns: a column has numbers or labels, and never both" {
	advises 'first,last,value\n10,19,3\n20,29,n/a\n' "3: value 'n/a' is not a number*" \
		'10 19 2\n20 29 3'
	advises '1,2,n/a\n3,4,50\n' "1: value 'n/a' is not a number*" '1 2 1\n3 4 2'
	rejects 'first,last,value\n20,29,n/a\n' "2: value 'n/a' is not a number*"
	reads 'first,last,value\n1,2,NA\n3,4,AU\n' '1 2 2\n3 4 3'
	rejects '1,2,AU\n' "1: value 'AU' is not a number*" --columns first,last,value
}

@test "columns: cells after the last that is needed are ignored, with a note" {
	notes '192.0.2.0,192.0.2.255,64496,"Example, Inc."\n198.51.100.0,198.51.100.255,64497,Other Net\n' \
		'3221225984 3221226239 64496\n3325256704 3325256959 64497' '*further cells are ignored*'
	reads '1 2 3 4\n' '1 2 3'
	advises '1,500,2,500\n' '1: * has 4 cells*' '1 500 2'
	PARSE=()
	reads '1,2,note\n' '1 2'
	advises '1 2 3\n' '1: * has 3 cells*' '1 2'
	advises '1 2\n' '1: * has 2 cells*' '1' --queue
}

@test "columns: a semicolon may be in a label, or start a comment" {
	reads '192.0.2.0,192.0.2.255,Example; Inc\n198.51.100.0,198.51.100.255,Other\n' \
		'3221225984 3221226239 1\n3325256704 3325256959 2'
	reads '; a list\n192.0.2.0/24 ; ID1\n; EOF\n' '3221225984 3221226239 2'
	reads ';"open\n;0.0.0.8/30 ; retired\n0.0.0.0/30\n' '0 3 0'
	reads '1\t2\t3\tUS\tA, B; "C\n' '1 2 3'
	reads ';first;last\n0;1;2\n' '1 2 0'
	reads 'name;network\n;0.0.0.0/30\n' '0 3 0'
	reads ';0.0.0.0/30\n' '0 3 0' --columns label,network
	rejects '1;2\n;5;7\n' '2: the first key is missing'
}

@test "columns: Unicode's First and Last lines are one range" {
	reads '0041;LETTER A;Lu\n4E00;<Some block, First>;Lo\n9FFF;<Some block, Last>;Lo\n' \
		'65 65 1\n19968 40959 2'
	reads '4E00;<B, First>;Lo\n9FFF;<B, Last>;Lo\n' '19968 40959 Lo' --labels --columns key,-,label
	rejects '4E00;<B, First>;Lo\n' '1: * must come as a pair'
	rejects '4E00;<B, First>;Lo\n4E01;A;Lo\n' '1: * must come as a pair'
	rejects '0041;LETTER;Lu\n9FFF;<B, Last>;Lo\n' '2: * must come as a pair'
}

@test "columns: a saved ipset has the entries that ipset means" {
	local create='create demo hash:net family inet hashsize 1024 maxelem 65536'

	reads "$create\nadd demo 192.0.2.0/24\nadd demo 203.0.113.7\n" \
		'3221225984 3221226239 0\n3405803783 3405803783 0'
	reads "$create\nadd demo 0.0.0.0/30 timeout 9 comment \"nomatch\"\n" '0 3 0'
	reads "$create\n" ''
	rejects "$create\nadd demo 192.0.2.0/24 nomatch\n" "2: *'nomatch'*"
	rejects 'create s hash:ip netmask 24\nadd s 192.0.2.0\n' "1: *'netmask'*"
	rejects "$create\nadd other 192.0.2.0/24\n" "2: 'other' is a second set*"
}

@test "columns: nm -S gives a range for each symbol that has a size" {
	local symbols='         U puts\n00001000 00000010 T main\n00004010 B edata\n00001000 00000010 W m\n'

	reads "$symbols" '4096 4111 2'
	reads "$symbols" '4096 4111 main' --hex --labels --columns first,size,-,label
	rejects '00001000 T main\n' '1: every symbol is without a size*nm -S*'
	PARSE=()
	reads "$symbols" '4096 main\n16400 edata' --labels
}

@test "columns: --columns names the cells in order" {
	reads 'x,5,7,1,more\n' '1 5 7' --columns -,last,value,first
	reads 'start,count\n1,5\n' '1 5 0' --columns first,last
	reads '3221225984 24\n' '3221225984 3221226239 0' --columns network,length
	reads '1\t\t5\n' '1 5 0' --columns first,-,last
	reads '10 x 7\n' '10 10 7' --columns key,label,value
	rejects 'Some name 1O 20\nb c 30 40\n' "1: first key '1O'*" --columns -,-,first,last
	for columns in first,end first,first first,network network,last,size value a=first,last ''; do
		fails 2 '--columns*' conlistctl parse --ranges --columns "$columns" in
	done
	PARSE=()
	reads '7,x,1\n' '1 7' --columns value,-,key
	reads 'a 7\nb 7\n' '7\n7' --queue --columns -,value
	fails 2 '--columns: last, size*' conlistctl parse --columns first,last in
}

@test "columns: NAME=ROLE picks by a header's name" {
	reads 'Title\nb,network,a,n\n5,x,1,7\n' '1 5 7' --columns A=first,b=last,n=value
	reads 'first,last,asn,iso\n1,5,7,AU\n' '1 5 AU' --labels --columns iso=label
	rejects 'a,b\n1,5\n' "1: no column is named 'c'*" --columns a=first,c=last
	rejects '1,5\n' "1: no column is named 'a'*" --columns a=first
}

@test "columns: NAME=ROLE picks a JSON field at any depth" {
	local cloud='{"syncToken": "1", "prefixes": [\n{"ip_prefix": "192.0.2.0/24", "region": "a"},
		{"ip_prefix": "198.51.100.0/25", "region": "b"}\n]}'

	advises "$cloud" '1: expected JSON like*ip_prefix=network' "$TWO_BLOCKS"
	reads "$cloud" '3221225984 3221226239 a\n3325256704 3325256831 b' --labels \
		--columns ip_prefix=network,region=label
	reads '{"a": {"b": [{"nets": ["192.0.2.0/24", "198.51.100.0/25"]}]}}' "$TWO_BLOCKS" \
		--columns nets=network
	reads '[{"n": 7, "in": [{"c": "1-2"}]}, {"c": "3-4", "about": {"n": 8}}]' '1 2 7\n3 4 8' \
		--columns c=network,n=value
	notes '{"c": "1-2"}\n{"network": "3-4"}\n' '1 2 0' '*skipped 1 without that field, from line 2' \
		--columns c=network
	rejects "$cloud" "1: no field is named 'ip'*" --columns ip=network
	rejects "$cloud" '1: *give --columns NAME=ROLE' --columns network
}

@test "labels: up to seven bytes are packed, the first lowest" {
	reads '1,2,AU\n3,4,1234567\n5,6,\n' '1 2 AU\n3 4 1234567\n5 6 ""' --labels
	reads "1 2 $(printf '0x%016x' $((0x5541)))\n" '1 2 AU' --labels
	rejects '1,2,12345678\n' "1: label '12345678' is longer than 7 bytes*" --labels
	advises '1 2 Le Mans\n' '1: the label * may have blanks*' '1 2 Le' --labels
}

@test "labels: what is printed is read again as the same value" {
	local key=0 label format

	# shellcheck disable=SC1003 # backslashes, for printf and then for JSON
	for label in AU 'a b' 'a,b;|' '\\"' "'x'" '#x' - =1+1 '\\\\' é ' a' '\\u0001' '\xff' // 7 ''; do
		printf '{"first": %d, "last": %d, "value": "%b"}\n' $key $key "$label"
		key=$((key + 1))
	done >labels
	conlistctl parse --ranges --labels labels >expected
	[ "$(cut -d ' ' -f 3- expected | sort -u | wc -l)" = $key ]
	for format in '' --csv --json '--csv -n'; do
		# shellcheck disable=SC2086 # none, one or two options
		conlistctl parse --ranges --labels $format labels >printed
		conlistctl parse --ranges --labels printed | cmp - expected
	done
	conlistctl parse --ranges --labels --json labels | jq -e '.entries[3].value == "\""'
}

@test "keys: they are printed in decimal, in hex or as addresses" {
	reads '256 4294967296 10\n' '0x100 0x100000000 10' --print-keys hex
	reads '1 255 10\n256 4294967296 10\n' '0.0.0.1 0.0.0.255 10\n256 4294967296 10' --print-keys address
	for form in hex address; do
		for format in --csv --json -n; do
			conlistctl parse --ranges --print-keys $form $format in >printed
			conlistctl parse --ranges printed | cmp - in
		done
	done
	fails 2 '--print-keys takes*' conlistctl parse --print-keys octal in
}

# repeat COUNT CHARACTER
repeat() {
	head -c "$1" /dev/zero | tr '\0' "$2"
}

# As the input has no end, only a refusal at the limit lets this finish.
capped() (
	ulimit -v 50000
	{ printf %s "$1" && tr '\0' "$2" </dev/zero; } 2>/dev/null | conlistctl parse
)

@test "limits: JSON's strings, numbers and depth are refused as they pass theirs" {
	fails 2 '*:1: a JSON string or number is longer than the limit of 1048576*' capped '{"x": "' a
	fails 2 '*:1: a JSON string or number is longer*' capped '{"' "\\\\"
	fails 2 '*:1: a JSON string or number is longer*' capped '{"x": ' 1
	fails 2 '*:1: the JSON nests deeper than the limit of 256*' capped '{"x": ' '['
	{ printf '{"key": 1, "x": "' && repeat 1048576 a && printf '", "y": ' && repeat 255 '[' &&
		repeat 255 ']' && echo '} /*' && repeat 3000000 '\n' && echo '*/'; } >in
	[ "$(conlistctl parse in)" = '1 0' ]
}

@test "limits: a JSON comment must be closed" {
	PARSE=()
	rejects '{"key": 1, "value": 1}\n/* never closed\n{"key": 2, "value": 2}\n' \
		'2: a comment is not closed'
	rejects '{"key": 1}\n"open' '2: the JSON is cut short'
	rejects '{"key": 1} / {"key": 2}' '1: bad JSON*'
	reads '{"key": 1, "x": "/*"} /*/ "\n# **/ {"key": 2} // end' '1 0\n2 0'
}
