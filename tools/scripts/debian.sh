# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Read packages of any Debian suite and architecture without installing them.
# Package lists of our own need no root, and do not depend on this machine's release.
# Include lib.sh first, set "log" to a file for apt's output, and call use_suite.

# mirror [-security]: where this machine gets Debian, or Debian's security updates.
mirror() {
	local codename targets=(apt-get indextargets --format)

	codename=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
	# The label is known only after "apt-get update"; until then go by the suite's name.
	# shellcheck disable=SC2016 # apt's own variables
	{
		"${targets[@]}" '$(REPO_URI)' "Label: Debian${1:+-Security}" 'Component: main'
		! grep -qx ID=debian /etc/os-release ||
			"${targets[@]}" '$(REPO_URI)' --no-release-info \
				"Release: $codename${1:-}" 'Component: main'
	} | sed -n 1p
}

# Scripts that fetch side by side take turns here, as an update replaces the lists.
apt_private() {
	local tool=$1
	shift
	flock "$apt_state/lock" "$tool" -o Dir::Cache::pkgcache=pkgcache.bin \
		-o "Dir::Etc::SourceList=$apt_state/sources.list" -o Dir::Etc::SourceParts=/dev/null \
		-o Dir::Etc::Preferences=/dev/null -o Dir::Etc::PreferencesParts=/dev/null \
		-o "Dir::State::Lists=$apt_state/lists" -o "Dir::Cache=$apt_state" \
		-o Dir::State::status=/dev/null -o APT::Default-Release= \
		-o "APT::Architecture=$apt_arch" -o "APT::Architectures=$apt_arch" \
		-o "APT::Sandbox::User=$(id -un)" "$@"
}

# use_suite SUITE [ARCH]: what the functions below read from. A release comes with
# its security updates, if this machine has a source of those.
use_suite() {
	local main security='' deb='deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg]'

	"$SCRIPTS/need" source
	main=${CONLIST_MIRROR:-$(mirror)}
	[ "$main" ] || die "apt's sources name no Debian mirror; set CONLIST_MIRROR to one"
	[[ $1 = sid || $1 = *-* ]] || security=$(mirror -security)
	apt_arch=${2:-amd64}
	apt_state=$CACHE/apt-$1-$apt_arch
	(
		hold "$apt_state/lock"
		mkdir -p "$apt_state/lists/partial"
		{
			echo "$deb $main $1 main"
			[ -z "$security" ] || echo "$deb $security $1-security main"
		} >"$apt_state/sources.new"
		cmp -s "$apt_state"/sources.{new,list} || mv "$apt_state"/sources.{new,list}
	)
	logged "${log:?}" apt_private apt-get update --error-on=any
}

# depends PACKAGE PATTERN: the dependency of PACKAGE whose name matches.
depends() {
	apt_private apt-cache depends "$1" | sed -n "s/^ *Depends: \($2.*\)/\1/p" | grep -m1 . ||
		die "no $1 that depends on $2 in $apt_state/sources.list"
}

# newest PATTERN: of the packages whose whole name matches, that of the highest version.
newest() {
	apt_private apt-cache pkgnames | grep -xE "$1" | sort -V | tail -n 1 ||
		die "no package like $1 in $apt_state/sources.list"
}

# kernel_headers SERIES FLAVOUR: the newest package of them, such as for "6.12 rt-amd64".
# Debian signs a kernel some time after it builds it. Until then the meta-packages
# name headers that are gone, and the only image that matches is the unsigned one.
kernel_headers() {
	newest "linux-headers-${1//./\\.}\.[0-9]+(-[0-9]+|\+[a-z0-9]+)*-$2"
}

version_of() {
	apt_private apt-cache show --no-all-versions "$1" | sed -n 's/^Version: //p' | grep . ||
		die "no $1 in $apt_state/sources.list"
}

# unpack DIR PACKAGE [tar arguments]
unpack() (
	dir=$1 package=$2
	shift 2
	mkdir -p "$dir"
	cd "$dir" || exit
	logged "$log" apt_private apt-get download "$package"
	dpkg-deb --fsys-tarfile "$package"_*.deb | tar -x --wildcards "$@"
	rm "$package"_*.deb
)
