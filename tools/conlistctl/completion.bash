# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Bash completion for conlistctl. Commands and options come from its --help.

# _conlistctl_names TABLE KIND: the names of that kind in "list" or "algorithms".
_conlistctl_names() {
	"${COMP_WORDS[0]}" "$1" --no-headings 2>/dev/null |
		awk -v kind="$2" '$2 ~ kind { print $1 }'
}

_conlistctl() {
	local tool=${COMP_WORDS[0]} current=${COMP_WORDS[COMP_CWORD]} at=$((COMP_CWORD - 1))
	local word choices='' kind='list|ranges' operands=() previous

	# Bash cuts --option=value into three words.
	[ "$current" != = ] || current=
	[ "${COMP_WORDS[at]}" != = ] || at=$((at - 1))
	previous=${COMP_WORDS[at]}
	for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
		[[ $word = -* ]] || operands+=("$word")
	done
	case ${operands[0]-} in
	create-queue | push | pop | peek | contains) kind=queue ;;
	cmpxchg) kind=list ;;
	find-gap | alloc) kind=ranges ;;
	insert | store | lookup | remove | check | graph | swap) kind='list|ranges|prefixes' ;;
	destroy | count | load | dump | stats | bench) kind=. ;;
	esac

	if [[ $current = -* ]]; then
		choices=$("$tool" "${operands[@]:0:1}" --help 2>/dev/null |
			sed -n 's/^  \(-., \|    \)\(--[a-z0-9-]*\).*/\2/p')
	else
		case $previous:${operands[0]-}:${#operands[@]} in
		--algo:* | *:create:2 | *:create-queue:2) choices=$(_conlistctl_names algorithms "$kind") ;;
		--preset:*) choices=$("$tool" bench --list presets -n 2>/dev/null | cut -d' ' -f1) ;;
		--place:*) choices='lowest highest anywhere' ;;
		*:create-prefixes:2) choices='ipv4 ipv6' ;;
		--separator:*) choices='tab space' ;;
		--only:*) choices='ipv4 ipv6' ;;
		--print-keys:*) choices='decimal hex address' ;;
		--columns:*) choices='key first last size network length mask value label' ;;
		*::0 | *:help:1)
			choices=$("$tool" --help | sed -n '/^Options/q; s/^  \([a-z][a-z-]*\) .*/\1/p')
			;;
		*:create*:* | *:parse:* | *:bench:* | *:list:* | *:algorithms:*) ;;
		*:1 | *:swap:2 | *:destroy:*) choices=$(_conlistctl_names list "$kind") ;;
		esac
	fi
	mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$current")
}

complete -o default -F _conlistctl conlistctl
