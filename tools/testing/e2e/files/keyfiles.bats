#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0
# Key files: what conlistctl reads, and what it refuses.

load ../files

setup() {
	cd "$BATS_TEST_TMPDIR" || return
}

@test "key files: separators, quotes, headings and comments change nothing" {
	for text in '42,7\n1, 2\n' '42;7\n1\t2\n' '  42   7 \n1\t\t2\t# two\n' '+42,0x7,\n01,\t2\n' \
		'"42","7"\n" 1 ";\x272\x27\n' '\n# c\n42 7\n,,\n\n1 2\n# end' \
		'2024 export\n\nKey;Value\n42;7\nKey;Value\n1;2\n' 'Keys in use\n42 7\n1 2\n' \
		'value,key\n7,42\n2,1\n' ',key,note,value\n0,42,"a, b",7\n1,1,,2\n' \
		'key\tnote\tvalue\n42\tx y\t7\n1\t\t2\n' \
		'[{"value": 7, "key": "0x2a"}, {"key": 1, "value": 2}]'; do
		reads "$text" '1 2\n42 7'
	done
}

@test "key files: a header may name only one of key and value" {
	reads 'id,key,comment\n1,42,\n2,43,x\n' '42 0\n43 0'
	reads 'key\tid\tcomment\n42\t1\t\n' '42 0'
	reads 'Table,value\nkey,value\n42,7\n' '42 7'
	reads ',key\n1,42\n' '42 0'
	for text in 'key,size\n42,7\n' 'size,key\n7,42\n' 'id,value\n42,7\n' 'value,id\n7,42\n'; do
		reads "$text" '42 7'
	done
	rejects 'id,size,value\n1,2,\n' '1: no column is named key; give --columns NAME=key'
}

@test "key files: between tabs, a cell may be empty" {
	for text in '1\t2\n\t7\n' '\n\t7\n1\t2\n' 'key\tvalue\n\t7\n' 'id\tsize\n\t7\n'; do
		rejects "$text" '2: the key is missing*'
	done
	reads 'value\tkey\n\t7\n' '7 0'
	reads '\tkey\n0\t7\n' '7 0'
	reads '\tkey\tvalue\n0\t7\t8\n' '7 8'
	for text in '\t1\t2\n\t7\n' '1 2\n\t7\n' '\tkey\tvalue\n\t1\t2\n\t7\n'; do
		reads "$text" '1 2\n7 0'
	done
}

@test "key files: line ends and encodings change nothing" {
	for text in '42 7\r\n1 2\r\n' '42 7\r1 2' '\xef\xbb\xbf42 7\n1\x20\xc2\xa02\n' \
		'\xff\xfe\xe9\x00\n\x004\x002\x00 \x007\x00\r\x00\n\x001\x00 \x002\x00' \
		'\xfe\xff\x004\x002\x00 \x007\x00\n\x001\x00 \x002' \
		'4\x002\x00 \x007\x00\n\x001\x00 \x002\x00' 'Cl\xe9,Valeur\n42,7\n1,2\n'; do
		reads "$text" '1 2\n42 7'
	done
	reads '' ''
	reads '010\n18446744073709551615\n0\n' '0 0\n10 0\n18446744073709551615 0'
	reads 'address\nff 10\n0x1e5\n' '255 16\n485 0' --hex
}

@test "key files: a comma before three digits needs evidence that it separates" {
	rejects '5\n1,000\n' "2: '1,000' is ambiguous*"
	rejects '1,234\n2,345\n' "1: '1,234' is ambiguous*"
	rejects '7\n42,7\n1,234\n' "3: '1,234' is ambiguous*"
	rejects 'key\n999\n1 500\n' "3: '1 500' is ambiguous*"
	rejects '1 000\n' "1: '1 000' is ambiguous*"
	reads '1,234\n42,7\n' '1 234\n42 7'
	reads 'key,value\n1,000\n' '1 0'
	reads '1,234\n' '1 234' --separator=,
	reads '1 234\n' '1 234'
}

@test "key files: anything lossy is refused with its line and cause" {
	rejects '1\r\n\r\n1.8E+19\r\n' "3: key '1.8E+19' is in scientific notation*"
	rejects '-5\n1\n' "1: key '-5' is negative"
	rejects '18446744073709551616\n' "1: key * does not fit in 64 bits"
	rejects '1 9223372036854775808\n' "1: value * is above the limit*"
	rejects '9\n5\n0x9\n5\n' "3: key 0x9 is repeated; it is also on line 1"
	rejects '1;2,5\n' "1: value '2,5' has a fraction*"
	rejects '1,000,000\n' "1: * has 3 cells*"
	rejects 'ff\n10\n' "1: key 'ff' is not decimal*--hex"
	rejects 'oops 5\n6 7\n' "1: 'oops 5' is not a key*"
	rejects '1 2\nkey value\n' "2: key 'key' is not a number"
	rejects 'key\nNaN\n1\n' "2: key 'NaN' is not a number"
	rejects 'key\n\xef\xbc\x93\n1\n' "2: key * is not a number"
	rejects 'only words\n' "1: * none follows"
	rejects '1,2\n3,#N/A\n' "2: value '#N/A' is not a number*"
	rejects ',5\n' "1: the key is missing*"
	rejects '"1\n' "1: a quote is not closed"
	rejects '1\n2222222\x00\n' "2: a NUL byte*"
	rejects '{"entries": [{"key": 1},\n' "1: the JSON is cut short"
	printf '%05000d' 1 >in
	fails 2 'in:1: the line is longer*' conlistctl parse in
	fails 2 'cannot open absent:*' conlistctl parse absent
}

@test "key files: a point or an exponent is accepted where nothing can be lost" {
	for text in '42.0,7.0\n100.00,9.\n' '4.2E+01,7E+00\n1.00e2,900e-2\n' '42,0;7,0\n1,00E+02;9\n' \
		'[{"key": 42.000, "value": 7e0}, {"key": 1.00e2, "value": "9.0"}]'; do
		reads "$text" '42 7\n100 9'
	done
	reads '9007199254740991.0 0.000\n1234.000 1.000E+03\n' '1234 1000\n9007199254740991 0'
	for number in 1.23457E+11 1E+02 1.0e99999999999999999999; do
		rejects "$number\n" "1: key * is in scientific notation*"
	done
	rejects '1.000\n' "1: key '1.000' is ambiguous*thousands*"
	rejects '9007199254740992.0\n' '1: key * may have been rounded*'
	rejects '1 42.5\n' "1: value '42.5' has a fraction*"
	rejects '1 1e-99999999999999999999\n' '1: value * has a fraction*'
	rejects '12e0\n' '1: key * is not decimal*'
	rejects '42.0\n' '1: key * has a fraction*' --hex
}

@test "key files: a dotted IPv4 address is a key" {
	reads 'key,value\n192.0.2.1,7\n255.255.255.255,9\n' '3221225985 7\n4294967295 9'
	rejects '1.2.3.256\n' '1: key * is not an IPv4 address*'
	rejects '1.000.000.000\n' '1: key * is not an IPv4 address*'
	rejects '10.0.0.0/8 1\n' '1: key * or --ranges or --prefixes'
	rejects '2001:db8::1\n' '1: key * is an IPv6 address*'
}

@test "key files: a quoted cell may have several lines" {
	reads 'key,value,"a\nnote"\n42,7,"two\r\n\n# ""5"",6"\n100,9,x\n' '42 7\n100 9'
	rejects 'key,value,note\n1,2,"a\nb"\n1,3,"c\nd"\n' '4: key 1 * also on line 2'
	rejects 'key,value,note\n1,2,"stray\n3,4,x\n5,6,"y"\n' '2: a quote is not closed'
}

@test "key files: an empty value is 0, with a note" {
	notes 'key,value\n42,7\n100,\n' '42 7\n100 0' '*; an empty value is 0 (1, from line 3)'
	notes '1\n2 5\n' '1 0\n2 5' '*an empty value*line 1)'
	notes 'key,value\n1,\n' '1 0' '*an empty value*line 2)'
	notes '{"key": 1, "value": null}' '1 0' '*an empty value*line 1)'
	notes '{"key": 1, "valeu": 5}' '1 0' '*an empty value*line 1)'
	notes 'key\n1\n2\n' '1 0\n2 0' '*with columns key'
	rejects '[{"value": null}]' '1: the value is missing' --queue
}

@test "key files: JSON may be lines, and have other fields at any depth" {
	local a='{"key": 42, "value": 7}' b='{"Value": 9, "Key": 100}'

	for text in "$a\n\n$b\n" "\xef\xbb\xbf$a\n\xef\xbb\xbf$b" "// saved\n[$a, /* and */ $b]" \
		"\x60\x60\x60json\n[$a,$b]\n\x60\x60\x60\n" "{\"entries\": [$a]}{\"entries\": [$b]}" \
		"{\"about\": {\"entries\": [{\"key\": 1}]}, \"entries\": [$a, $b], \"key\": true}" \
		"[{\"x\": [[{\"key\": 1}], \"]\\\\\"\xe9\"], \"key\": 42, \"value\": 7, \"y\": 1e999}, $b]"; do
		notes "$text" '42 7\n100 9' 'JSON, in decimal, with columns key=key,value=value'
	done
	reads '[]' ''
	reads '{"key": 18446744073709551615, "value": 1}' '18446744073709551615 1'
	rejects "$a\n$a\n" '2: key 42 * also on line 1'
	rejects '{"key": 1, "key": 2}' '1: "key" is given twice'
	rejects '{"key": [1]}' '1: "key" is not a number'
	rejects '{"key": "1\\u00002"}' '1: "key" is not a number'
	rejects "{\"rows\": [$a]}" '1: expected JSON like*'
	rejects "[$a,\n]" '2: bad JSON*comma too many*'
	rejects '{"key": 1,\n"value": NaN}' '2: bad JSON at *NaN*'
	rejects "$a\n{\"key\": 1" '2: the JSON is cut short'
}

@test "key files: a symbol's address is the key, and its line the value" {
	notes '00000020 T b\n00000010 t a\t[m]\n         U c\n00000020 W alias\n000000ff d e\n' \
		'16 2\n32 1\n255 5' 'symbols, in hex, *the first stays (1 dropped, from line 4)*'
	rejects '00000000 T a\n00000000 T b\n' '2: every address is 0*root*'
	rejects '00000010 T a\n00000020\n' '2: * is not ADDRESS TYPE NAME*'
}

@test "key files: characters and line ends may straddle the blocks that are read" {
	awk 'BEGIN { for (i = 1; i <= 12000; i++) printf "%d 1\r\n", i }' >plain
	tr -d '\r' <plain >expected
	# UTF-16, with a pair of surrogates in a comment.
	{ printf '\xff\xfe#\0\x3d\xd8\0\xde\n\0' && sed 's/./&@/g' plain | tr '\n' '%' |
		sed 's/%/%@/g' | tr '%@' '\n\0'; } >wide
	for file in plain wide; do
		conlistctl parse $file | cmp - expected
	done
	printf x >>wide
	fails 2 'wide:12001: the file ends inside a UTF-16 character' conlistctl parse wide
}
