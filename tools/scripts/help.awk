# SPDX-License-Identifier: GPL-2.0
# Lists the targets of makefiles, each with the text after its "## ": those named in
# the variable "wanted", or else all.

/^[a-z][a-z0-9. -]*:/ {
	count = split(substr($0, 1, index($0, ":") - 1), names, " ")
	for (i = 1; i <= count; i++) {
		if (!(names[i] in text)) {
			all = all " " names[i]
			text[names[i]] = ""
		}
		if (index($0, "## "))
			text[names[i]] = substr($0, index($0, "## ") + 3)
	}
}

END {
	count = split(wanted ? wanted : all, names, " ")
	for (i = 1; i <= count; i++) {
		if (text[names[i]])
			printf "  make %-" (wanted ? 10 : 17) "s %s\n", names[i], text[names[i]]
		else
			steps = steps "  " names[i] "\n"
	}
	if (steps)
		printf "\nSteps of those:\n%s", steps
}
