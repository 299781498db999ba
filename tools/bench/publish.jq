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

# What each scene is meant to reach on every kind of key, by the entries of a map.
def scene: .pattern | sub("-(pages|clusters)$"; "");
def goal:
	{chain: {"32": 1.3, "2^10": 1.3, "2^15": 1.6, "2^20": 1.25}, small: {"32": 1.2},
	 batch: {"2^15": 3, "2^20": 3}, churn: {"2^10": 0.8, "2^15": 3, "2^20": 3},
	 "fit-any": {"2^15": 1.3, "2^20": 1.6}}[scene][entries];
def verdict($goal; figure):
	if $goal then "\($goal), \(if all(figure >= $goal) then "met" else "missed" end)" else "\\-" end;
def scene_name:
	{chain: "chained", small: "small maps", batch: "32 at once"}[scene] // scene;
def kind: .pattern | if endswith("-pages") then "Pages" elif endswith("-clusters") then "Clusters"
	else "Points" end;

def scenes:
	(ours | map(select(.ratio)) | select(length > 0)
	 | "Times the speed of the peer:", "",
	   ([["Scene", "Entries", "Peer", "Points", "Pages", "Clusters", "Goal"]]
	    + (runs([scene, .prefill]) | map(INDEX(kind) as $by
		| (.[0] | [scene_name, entries, .baseline])
		+ ([$by.Points, $by.Pages, $by.Clusters] | map(if . then ratio else "\\-" end))
		+ [verdict(.[0] | goal; .ratio)])) | table)),
	(map(select(.scaling)) | select(length > 0)
	 | "``CONLIST_ANYWHERE`` on two CPUs, times our own speed on one:", "",
	   ([["Entries", "Speed", "Goal"]]
	    + map([entries, (.scaling | digits(3) | tostring), (goal as $goal | [.]
		| verdict($goal; .scaling))]) | table));

def cliff: .pattern + (if .walk then " of \(.walk)" else "" end);
def cliffs:
	"Nanoseconds an operation, and times the speed of the maple tree and of a loop:", "",
	([["Cliff", "Entries", "conlist", "maple", "To maple", "To a loop", "Goal"]]
	 + (runs([cliff, .prefill]) | map(INDEX(.algo) as $by | $by["caller-locks"] as $ours
		| [$by.maple, $by["single-calls"] | if .mops then $ours.mops / .mops else null end]
			as $ratios
		| ($ours | [cliff, if .pattern | test("toggle|grow") then "to \(entries)" else entries end])
		+ ([$ours, $by.maple | if .mops then ns else null end] + $ratios
		   | map(if . then digits(3) | tostring else "\\-" end))
		+ [$ratios | map(values) | verdict(1; .)])) | table);

def machine:
	"\({uml: "User Mode Linux \(.kernel)", user: "User space"}[.host] // "Linux \(.kernel)")"
	+ "\(if .guest then " (\(.guest))" else "" end), \(.cpus) CPU(s) of \(.cpu)"
	+ (if .emulated then ", EMULATED" else "" end);

# A workload that two parts measure is shown in only one, so that it has one figure.
def tables:
	"Part ``\($part)``: \(map(machine) | unique | join("; ")); \(map(.repeats) | unique
		| map(tostring) | join(" or ")) round(s).", "",
	if $part == "scenes" then scenes, (select($ARGS.named.times) | times)
	elif $part == "cliffs" then cliffs
	elif $part == "maps" then ratios, times
	elif $part == "order" then
		map(select(.pattern != "cut" and (.find or .walk or .threads > 1 or (.mix | not))))
		| ratios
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
		(map(if .pattern == "fit-any" then del(.scaling) else . end) | ratios),
		(map(select(.pattern != "prefix" and .prefill > 2 * 32768
			and (.walk or .find | not) and .mix and .mix != "70/15/15")) | bytes)
	elif $part == "memory" then bytes
	elif $part == "slab" then
		pivot("Bytes a key in nodes / in slabs, after 2^20 entries have gone in";
			["Keys", "Removed"]; [.pattern, "\(.shrink // 0)%"]; name;
			"\(.bytes_per_key | digits(3)) / \(.slab_bytes_per_key | digits(3))")
	elif $part == "growth" then ratios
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
		 | pivot("Times the speed of the same algorithm in libcds, in its faster form"; ["Workload"]; [workload]; name; ratio))
	elif $part | startswith("full-") then
		runs(.preset)[] | "Preset ``\(.[0].preset)``, " as $title | speeds($title), hops($title)
	else ratios end;

[.[].results[]] | if $part == "save" then save else tables end
