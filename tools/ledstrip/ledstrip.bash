# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Bash completion for ledstrip. Commands, options, keys and colours come from its help.

_ledstrip_offer() {
	mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen "$@" -- "$current")
}

_ledstrip_files() {
	compopt -o filenames 2>/dev/null
	_ledstrip_offer -f
}

_ledstrip_corners() {
	_ledstrip_offer -W 'top-left top-right bottom-left bottom-right'
}

# _ledstrip_colors HELP
_ledstrip_colors() {
	_ledstrip_offer -W "${1##*The names are:}"
}

# _ledstrip_names NAME...: not through compgen, which would expand what a name holds.
_ledstrip_names() {
	local name

	for name; do
		[[ $name != "$current"* ]] || COMPREPLY+=("$(printf %q "$name")")
	done
}

# _ledstrip_keys HELP
_ledstrip_keys() {
	_ledstrip_offer -W "$(sed -n 's/^  \([a-z_0-9]*=\).*/\1/p' <<<"$1" | awk '!seen[$0]++')"
	[[ ${COMPREPLY[0]} != *= ]] || compopt -o nospace 2>/dev/null
}

# Completes add, change, remove and export, whose names include zones.
_ledstrip_description() {
	local path names=() buses=(/sys/class/spi_master/*)

	for path in /etc/ledstrip/strips/*.conf; do
		path=${path##*/}
		[[ $path == '*.conf' || -e /sys/class/ledstrip/${path%.conf} ]] || names+=("${path%.conf}")
	done
	case $key in
	chip) _ledstrip_offer -W "$("$program" add --help | sed '1,/^The chips are:/d')" ;;
	order) _ledstrip_offer -W 'rgb rbg grb gbr brg bgr grbw rgbw wrgb grbaw' ;;
	spi) [[ ! -e ${buses[0]} ]] || _ledstrip_offer -S .0 -W "${buses[*]##*/}" ;;
	strip | strips) _ledstrip_names "${strips[@]}" ;;
	default_color) _ledstrip_colors "$("$program" fill --help)" ;;
	pattern) _ledstrip_offer -W 'breathe pulse flash' ;;
	default_state) _ledstrip_offer -W 'on off' ;;
	'')
		if [[ $COMP_CWORD != 2 ]]; then
			_ledstrip_keys "$help"
		elif [[ $command != add ]]; then
			_ledstrip_names "${strips[@]}" "${names[@]}"
		fi
		;;
	esac
}

_ledstrip() {
	local program=$1 current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
	local command=${COMP_WORDS[1]} help path word named='' key='' strips=() zones=()

	COMPREPLY=()
	if [[ $COMP_CWORD == 1 || $command == help ]]; then
		_ledstrip_offer -W "$("$program" --help | sed -n 's/^  \([a-z]*\) .*/\1/p')"
		_ledstrip_offer -W 'help --version'
		return
	fi
	help=$("$program" "$command" --help 2>/dev/null) || return

	# Bash splits --option=value and key=value into three words.
	if [[ $current == = ]]; then
		current='' key=$previous
	elif [[ $previous == = ]]; then
		previous=${COMP_WORDS[COMP_CWORD - 2]}
		key=$previous
	fi

	for path in /sys/class/ledstrip/*{,/zones/*}; do
		[[ -e $path ]] || continue
		if [[ -d $path ]]; then
			strips+=("${path##*/}")
		elif [[ ! $command =~ ^(config|restore|test)$ ]]; then
			zones+=("${path##*/}")
		fi
		for word in "${COMP_WORDS[@]:2:COMP_CWORD-2}"; do
			[[ $word != "${path##*/}" ]] || named=yes
		done
	done
	if [[ $command =~ ^(add|change|remove|export)$ && $current != -* ]]; then
		_ledstrip_description
		return
	fi
	if [[ $command == config && $key ]]; then
		case $key in
		start) _ledstrip_corners ;;
		startup) _ledstrip_colors "$("$program" fill --help)" ;;
		esac
		return
	fi

	if [[ $previous == --* && $help == *$'\n'"  $previous "[A-Z]* ]]; then
		case $previous in
		--color) _ledstrip_offer -W 'auto always never' ;;
		--fit) _ledstrip_offer -W 'contain cover stretch' ;;
		--format | --output-format) _ledstrip_offer -W 'rgb rgbw rgbwa' ;;
		--listen) _ledstrip_offer -W ':: 0.0.0.0 127.0.0.1' ;;
		--output) _ledstrip_files ;;
		--start) _ledstrip_corners ;;
		esac
		return
	fi
	if [[ $current == -* ]]; then
		_ledstrip_offer -W "$(sed -n 's/^  \(--[a-z-]*\).*/\1/p' <<<"$help") --help"
		return
	fi

	if [[ $help == *'[STRIP]...'* || ($help == *'[STRIP'* && ! $named) ]]; then
		_ledstrip_names "${strips[@]}" "${zones[@]}"
		[[ ${#strips[@]} -le 1 ]] || return
	fi

	if [[ $command == play ]]; then
		_ledstrip_files
	elif [[ $command == config ]]; then
		_ledstrip_keys "$help"
	elif [[ $help == *COLOUR* && ($command != set || $previous == [0-9]*) ]]; then
		_ledstrip_colors "$help"
	fi
}

complete -F _ledstrip ledstrip
