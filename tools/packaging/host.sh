# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Helpers for scripts that build on a Debian host: installing packages, and the cache.

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
CACHE=${LEDSTRIP_CACHE:-${XDG_CACHE_HOME:-~/.cache}/ledstrip}
BUILD=${LEDSTRIP_BUILD:-$TOP/build}
KEYRING=/usr/share/keyrings/debian-archive-keyring.gpg
PATH=$PATH:/usr/sbin:/sbin
export TOP CACHE BUILD

# The makefiles that these scripts call must not inherit the flags of an outer make.
unset MAKEFLAGS MFLAGS MAKELEVEL

say() {
	echo "ledstrip: $*" >&2
}

die() {
	say "$@"
	exit 1
}

# quietly COMMAND...: show the command's output only if it fails.
quietly() {
	local output

	output=$("$@" 2>&1) || {
		echo "$output" >&2
		die "failed: $*"
	}
}

# lock NAME: hold the lock NAME until the calling shell or subshell exits.
lock() {
	local fd

	mkdir -p "$CACHE/locks"
	exec {fd}>"$CACHE/locks/$1"
	flock "$fd"
}

host_suite() {
	sed -n 's/^VERSION_CODENAME=//p' /etc/os-release
}

# installable PACKAGE: print what to pass to apt. That is the package's name, or a downloaded
# file if only the backports have it, as with dt-schema on Debian 13.
installable() {
	if apt-cache show "$1" >/dev/null 2>&1; then
		echo "$1"
		return
	fi
	mkdir -p "$CACHE/backports" && cd "$CACHE/backports" && rm -f "$1"_*.deb &&
		SUITES=$(host_suite)-backports quietly apt_for "$(dpkg --print-architecture)" \
			apt-get download "$1"
	realpath "$1"_*.deb
}

# need PACKAGE...: install whichever of these Debian packages are missing.
need() (
	local package i missing=() apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q)

	command -v dpkg-query >/dev/null || die "only on Debian can these be installed for you: $*"
	for package; do
		dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null |
			grep -qx installed || missing+=("$package")
	done
	[ ${#missing[@]} -gt 0 ] || return 0

	lock install
	say "installing ${missing[*]}"
	[ "$(id -u)" = 0 ] || apt=(sudo "${apt[@]}")
	"${apt[@]}" update >/dev/null || say "some package lists are out of date"
	for i in "${!missing[@]}"; do
		missing[i]=$(installable "${missing[i]}") || exit
	done
	quietly "${apt[@]}" -o DPkg::Lock::Timeout=600 install -y --no-remove \
		--no-install-recommends "${missing[@]}"
)

# need_compiler ARCH: install the C toolchain for a Debian architecture.
need_compiler() {
	local triplet

	triplet=$(cross_prefix "$1")
	if [ "$1" = "$(dpkg --print-architecture)" ]; then
		need gcc libc6-dev make
	else
		triplet=${triplet%-}
		need gcc libc6-dev make "gcc-${triplet/_/-}" "libc6-dev-$1-cross"
	fi
}

cross_prefix() {
	case $1 in
	arm64) echo aarch64-linux-gnu- ;;
	armhf) echo arm-linux-gnueabihf- ;;
	amd64) echo x86_64-linux-gnu- ;;
	esac
}

# mirror: print the address of the Debian mirror that this host uses.
mirror() {
	# shellcheck disable=SC2016 # apt expands it.
	SUITES='' apt_for arm64 apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' |
		sed -n 1p | grep . || die "apt's sources name no mirror of Debian"
}

# [SUITES='NAME...'] apt_for ARCH apt-get|apt-cache ARG...: run apt for any architecture,
# on private lists, so that the host's own package state stays as it is.
apt_for() {
	local state=$CACHE/apt/$1${SUITES:+-${SUITES// /+}} tool=$2
	local options=(-o "APT::Architecture=$1" -o "APT::Architectures=$1"
		-o "Dir::State::Lists=$state/lists" -o "Dir::Cache=$state"
		-o Dir::State::Status=/dev/null -o Acquire::Languages=none
		-o "APT::Sandbox::User=$(id -un)" -o Acquire::Retries=3)

	[ -z "${SUITES:-}" ] || options+=(-o "Dir::Etc::SourceList=$state/sources.list"
		-o Dir::Etc::SourceParts=/dev/null)
	(
		lock "apt-${state##*/}"
		[ -z "$(find "$state/fresh" -mmin -600 2>/dev/null)" ] || exit 0
		mkdir -p "$state/lists/partial"
		for suite in ${SUITES:-}; do
			address=$(mirror) || exit
			printf '%s\n' {deb,deb-src}" [signed-by=$KEYRING] $address $suite main"
		done >"$state/sources.list"
		apt-get "${options[@]}" -q update >/dev/null ||
			say "some $1 package lists are out of date"
		touch "$state/fresh"
	) || return
	shift 2
	"$tool" "${options[@]}" "$@"
}

# unpack ARCH DIRECTORY PACKAGE...: download packages and extract their files.
unpack() (
	local arch=$1 into=$2 deb debs

	shift 2
	mkdir -p "$into"
	debs=$(mktemp -d "$CACHE/debs.XXXXXX")
	trap 'rm -rf "$debs"' EXIT
	cd "$debs" || exit
	quietly apt_for "$arch" apt-get download "$@"
	for deb in *.deb; do
		dpkg-deb -x "$deb" "$into" || exit
	done
)

# cached NAME FUNCTION: print the cache directory NAME, which FUNCTION fills
# the first time. An interrupted fill starts again from nothing.
cached() (
	local dir=$CACHE/$1

	set -e
	lock "$1"
	if [ ! -e "$dir/.complete" ]; then
		rm -rf "$dir"
		mkdir -p "$dir"
		"$2" "$dir" >&2
		touch "$dir/.complete"
	fi
	echo "$dir"
)
