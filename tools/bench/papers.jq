# SPDX-License-Identifier: GPL-2.0
# From an array of the saved full-* results: tables of them beside the papers' own figures.

include "tables" {search: "./"};

def only(wanted):
	map(select(wanted))
	| if length == 1 then .[0] else error("\(length) results where one was expected") end;
def number: if . >= 1000 then round else digits(3) end | tostring;
def pair($theirs; $ours): "\($theirs | number) / \($ours | number)";
def titled($title): "\($title):", "", table;
def of($preset): map(select(.preset == $preset));

# Their table 1.
def platz:
	of("platz") as $all
	| [["michael"], ["chunked", 8], ["unrolled", 8], ["chunked", 512], ["unrolled", 512]] as $lists
	| [["Mix"] + ($lists | map(.[0] + (.[1] | if . then " K=\(.)" else "" end))),
	   ({"0/50/50": [1.32, 2.65, 6.21, 16.74, 178.26],
	     "70/20/10": [1.26, 2.45, 4.48, 40.91, 188.47],
	     "90/9/1": [1.21, 2.32, 3.83, 35.99, 129.94]} | to_entries[] as $row
	    | [$row.key] + ([$lists, $row.value] | transpose | map(. as [[$algo, $keys], $theirs]
		| pair($theirs; $all | only(.mix == $row.key and .threads == 24 and .algo == $algo
			and ($keys == null or .node_keys == $keys)).ratio))))]
	| titled("Times the speed of ``lazy`` on 24 threads");

# Their tables 1 to 3: thousands of calls a second, and nodes passed in all lookups.
def traff:
	. as $all
	| ["michael", "singly", "doubly", "singly-cursor", "singly-fetch-or", "doubly-cursor"] as $lists
	| [{preset: "traff-sweep", speed: [353.72, 395.82, 408.41, 674.99, 732.01, 119681.2]},
	   {preset: "traff-stripes", speed: [6.69, 7.32, 7.14, 11.42, 9.95, 20142.13]},
	   {preset: "traff-random", speed: [1501.15, 1448.95, 1466.41, 2243.42, 2127.94, 3195.52],
	    lookups: 51200000,
	    hops: [127961354252, 127951211375, 128000172533, 85313098938, 85299471964, 85221592358]}]
	as $theirs
	| def ours($preset; $i): $all | of($preset) | only(.algo == $lists[$i]);
	[["List"] + ($theirs | map(.preset)) + ["Nodes a lookup"],
	 (range($lists | length) as $i
	  | [$lists[$i]] + ($theirs | map(pair(.speed[$i] / .speed[0]; ours(.preset; $i).ratio)))
	    + [$theirs[2] | pair(.hops[$i] / .lookups; ours(.preset; $i).lookup_hops_per_op)])]
	| titled("Times the speed of ``michael``, and the nodes passed in ``traff-random``");

def traff_scaling:
	of("traff-scaling") | map(select(.algo != "michael"))
	| [["List"] + (map(.threads) | unique | map(tostring)),
	   (runs(.algo)[] | [.[0].algo] + (sort_by(.threads) | map(.ratio | number)))]
	| titled("Ours in ``traff-scaling``, as times the speed of ``michael``, by threads");

# Their tables 1 to 14: seconds with a lock and without, on 1, 2 and 32 threads.
def lee:
	. as $all | [1, 2, 32] as $threads
	| [["Subject", "Mix"] + ($threads | map("\(.) thread\(if . > 1 then "s" else "" end)")),
	   ((["harris", 80000, "0/100/0", [33.301, 37.83, 59.417], [49.189, 23.589, 6.75]],
	     ["harris", 80000, "0/50/50", [13.022, 12.968, 30.808], [19.88, 10.257, 2.41]],
	     ["michael-scott", 16e6, "0/100/0", [2.072, 4.705, 144.795], [1.983, 3.829, 25.646]],
	     ["michael-scott", 16e6, "0/50/50", [1.586, 3.412, 171.461], [1.452, 5.683, 38.362]])
	    as [$algo, $calls, $mix, $locked, $free]
	    | [$algo, $mix] + [range(3) as $i | pair($locked[$i] / $free[$i];
		$all | only(.algo == $algo and .mix == $mix and .threads == $threads[$i]
			and .ops * .threads == $calls).ratio)])]
	| titled("Times the speed of the structure with a lock, at the largest size");

# Their one table, in milliseconds.
def cosentino:
	of("cosentino") as $all
	| def ours($roles): $all | only(.algo == "mrlock" and .roles == $roles);
	[["Roles", "Time", "Ours, times the speed of lazy"],
	 ({"2/1/1": 60, "0/2/2": 120, "1/2/1": 77, "1/1/2": 81, "0/4/0": 99, "0/3/1": 110, "1/3/0": 78}
	  | to_entries[]
	  | [.key, pair(.value / 60; ours("2/1/1").mops / ours(.key).mops), (ours(.key) | ratio)])]
	| titled("The time of ``mrlock``, with that of the first row as 1");

def farook:
	of("farook") | map(select(.mix == "0/50/50"))
	| [["Entries"] + (runs(.algo) | map(.[0].algo)),
	   (runs(.prefill)[] | [.[0].prefill | tostring]
	    + map("\(.ratio | number) (\(.search_hops_per_op | number))"))]
	| titled("Ours on 0/50/50, as times the speed of ``farook`` (nodes passed by an update)");

[.[].results[]] | platz, traff, traff_scaling, lee, cosentino, farook
