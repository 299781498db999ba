# SPDX-License-Identifier: GPL-2.0
# Numbers and tables, for the manual.

def digits($n):
	if . == 0 then 0 else
		($n - 1 - (log10 | floor)) as $shift
		| if $shift > 0 then (. * pow(10; $shift) | round) / pow(10; $shift)
		  else (. / pow(10; -$shift) | round) * pow(10; -$shift) end
	end;

def spread($middle; $low; $high):
	"\($middle | digits(3))" + if $low then " (\($low | digits(2)) to \($high | digits(2)))" else "" end;
def ratio: spread(.ratio; .ratio_low; .ratio_high);

# Groups in the order in which they first appear.
def runs(key):
	to_entries | group_by(.value | key) | sort_by(.[0].key) | map(map(.value));

def table:
	(transpose | map(map(length) | max)) as $widths
	| def line: [., $widths] | transpose | map(.[0] + " " * (.[1] - (.[0] | length) + 1))
		| add | sub(" +$"; "");
	($widths | map("=" * .) | line) as $rule
	| $rule, (.[0] | line), $rule, (.[1:][] | line), $rule, "";
