# SPDX-License-Identifier: GPL-2.0
# From an array of saved results. If $part is "save", one small file of them, still in
# format 1. Otherwise that part's tables, in reStructuredText.

include "tables" {search: "./"};

def save:
	map(with_entries(select(.value != null and .value != false
			and (.key | test("_(ops|hits)$|^(seed|confidence|ns_per_op)$") | not))
		| if (.value | type == "number" and . != floor) then .value |= digits(4) else . end)
		| tojson)
	| "{\"results\": [", join(",\n"), "]}";

# "row" gives an array of cells, headed by $heads. "cell" takes one result.
def pivot($title; $heads; row; column; cell):
	select(length > 0)
	| (runs(column) | map(.[0] | column)) as $columns
	| "\($title):", "",
	([$heads + $columns] + (runs(row) | map((.[0] | row) + (INDEX(column) as $by
		| $columns | map($by[.] | if . and .mops then cell | tostring else "\\-" end))))
	 | table);

def size: if . >= 1024 and (log2 | . == floor) then "2^\(log2)" else tostring end;
def entries: if .pattern | test("file") then "\(.prefill) from a file" else .prefill | size end;
def name: "\(.algo)\(if .node_keys and .algo != "indexed" then " K=\(.node_keys)" else "" end)";
def ns: 1000 / .mops | digits(3);

def calls:
	if .walk then "walks of \(.walk)\(if .find == "le" then ", down" else "" end)"
	elif .find then "find_\(.find)"
	elif .roles then "roles \(.roles)"
	else {"100/0/0": "lookups", "70/15/15": "30% updates", "0/50/50": "all updates",
	      "0/100/0": "inserts"}[.mix // ""] // .mix end;
def workload:
	[(.pattern | select(. != "sparse")), (.words | values | "\(.) words"), (calls | values),
	 (.shrink | values | "\(.)% removed"), (.threads | select(. > 1) | "\(.) threads")]
	| join(", ");

def ours: map(select(.algo | IN("embedded", "indexed", "caller-locks")));
def ratios:
	(ours | map(select(.ratio))
	 | pivot("Times the speed of the peer, by entries"; ["Workload", "Subject", "Peer"];
		[workload, .algo, .baseline]; entries; ratio)),
	(ours | map(select(.scaling))
	 | pivot("Times our own speed on one thread"; ["Workload"]; [workload]; entries;
		.scaling | digits(3)));
def times:
	pivot("Nanoseconds an operation"; ["Entries", "Workload"]; [entries, workload]; name; ns);
def bytes:
	pivot("Bytes a key"; ["Entries", "Workload"]; [entries, workload]; name;
		"\(.bytes_per_key | digits(3))" + (.link_bytes_per_key
			| if . then " (\(digits(2)) within an object)" else "" end));
def peaks:
	map(select(.peak_ratio))
	| pivot("Peak memory, with the full map as 1"; ["Workload"]; [workload]; name;
		.peak_ratio | digits(3));
def speeds($title):
	pivot("\($title)times the speed of \(map(.baseline) | unique | join(" or "))";
		["Entries", "Workload", "Operations"];
		[entries, workload, (if .ops then .ops * .threads | tostring else "timed" end)];
		name; ratio);
def hops($title):
	map(select(.lookup_hops_per_op or .search_hops_per_op))
	| pivot("\($title)nodes passed by a lookup / by an update"; ["Entries", "Workload"];
		[entries, workload]; name;
		[.lookup_hops_per_op, .search_hops_per_op] | map(values |= digits(4) | . // "none")
		| map(tostring) | join(" / "));

def machine:
	"\({uml: "User Mode Linux \(.kernel)", user: "User space"}[.host] // "Linux \(.kernel)")"
	+ "\(if .guest then " (\(.guest))" else "" end), \(.cpus) CPU(s) of \(.cpu)"
	+ (if .emulated then ", EMULATED" else "" end);

def tables:
	".. \($part)", "",
	"\(map(machine) | unique | join("; ")). Medians of \(map(.repeats) | unique
		| map(tostring) | join(" or ")) runs; their interval is in parentheses.", "",
	if $part == "maps" then ratios, times
	elif $part == "order" then ratios
	elif $part == "cut" then ratios, peaks
	elif $part == "embed" then
		(map(select(.pattern == "sparse" and .mix == "100/0/0"))
		 | pivot("Bytes, by entries"; ["Subject"]; [.algo]; entries; .bytes)),
		(map(select(.pattern == "lifetime" and .ratio and .algo != "maple"))
		 | pivot("A whole lifetime, times the speed of the maple tree"; ["Entries"]; [entries];
			.algo; ratio)),
		(map(select(.mix != "100/0/0" and .pattern != "lifetime"))
		 | ratios, (map(select(.ratio | not)) | times))
	elif $part == "ranges" or $part == "wide" then
		ratios, (map(select(.pattern != "prefix" and .prefill > 2 * 32768
			and (.walk or .find | not) and .mix and .mix != "70/15/15")) | bytes)
	elif $part == "memory" then bytes
	elif $part == "growth" then times
	elif $part == "dense" then ratios, bytes
	elif $part == "latency" then
		pivot("Nanoseconds, as p50 / p99 / p99.9"; ["Subject"]; [.algo]; workload;
			[.p50_ns, .p99_ns, .p999_ns] | map(digits(3) | tostring) | join(" / "))
	elif $part == "queues" then
		pivot("Times the speed of michael-scott"; ["Queue"]; [name];
			"\(.pattern)\(if .threads > 1 then ", \(.threads) threads" else "" end)"; ratio)
	elif $part == "hosted" then
		(map(select(.preset == "maps")) | ratios),
		(map(select(.preset == "libcds" and (.algo | startswith("cds-") | not)))
		 | pivot("Times the speed of libcds's faster twin"; ["Workload"]; [workload]; name; ratio))
	elif $part | startswith("full-") then
		runs(.preset)[] | "Preset ``\(.[0].preset)``, " as $title | speeds($title), hops($title)
	else ratios end;

[.[].results[]] | if $part == "save" then save else tables end
