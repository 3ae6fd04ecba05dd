# SPDX-License-Identifier: MIT
# Bash completion for panelctl. Commands and options come from its help, names from the daemon.

# Offers the lines of standard input that start with $1, less the part that readline keeps.
_panelctl_offer() {
	local word kept=${1%"${1##*=}"}

	[[ $COMP_WORDBREAKS == *=* ]] || kept=
	while read -r word; do
		[[ $kept$word == "$1"* ]] && COMPREPLY+=("$word")
	done
}

# Runs a command against the daemon that the line names, and never keeps the prompt waiting.
_panelctl_ask() {
	"$program" "${connection[@]}" --timeout 1 "$@" 2>/dev/null
}

# _panelctl_names PARAMETER PANEL: what may stand for a parameter of a synopsis.
_panelctl_names() {
	case $1 in
	PANEL) _panelctl_ask list | sed '1s/.*/all/; s/ .*//' ;;
	PAGE) _panelctl_ask status "$2" | sed -En 's/^page +([^ ]+) .*/\1/p' ;;
	ICON | KEY)
		_panelctl_ask status "$2" | sed -En "s/=[a-z]+//g; s/^${1,,}s +//p" | tr ' ' '\n'
		;;
	*'|'*) tr '|' '\n' <<<"$1" ;;
	esac | grep -Ex '[a-z0-9_-]+' | sort -u
}

# _panelctl_value COMMAND OPTION TYPED: completes the value of an option.
_panelctl_value() {
	case $2 in
	--*-file | --openvfd | --wires) compopt -o default 2>/dev/null ;;
	--board) _panelctl_offer "$3" < <(_panelctl_ask boards | sed '1d; s/ .*//') ;;
	esac
	# "  --OPTION CHOICE|CHOICE..."
	_panelctl_offer "$3" < <(_panelctl_ask "$1" --help |
		awk -v option="$2" '$1 == option && gsub(/\|/, "\n", $2) { print $2 }')
}

# An option that needs a value fails without one, and a flag lets --version through.
_panelctl_needs_value() {
	[[ $1 != -- ]] && ! "$program" --version "$1" &>/dev/null
}

_panelctl() {
	local line=${COMP_LINE:0:COMP_POINT} words word typed='' option='' program
	local connection=() arguments=() synopsis

	COMPREPLY=()
	# COMP_WORDS would have a URL in pieces.
	read -ra words <<<"$line"
	if [[ $line != *[[:space:]] ]]; then
		typed=${words[-1]}
		unset 'words[-1]'
	fi
	program=${words[0]/#\~/$HOME}

	for word in "${words[@]:1}"; do
		if [[ ! $option && $word == --*=* ]]; then
			option=${word%%=*}
			word=${word#*=}
		fi
		if [[ $option ]]; then
			word=${word//[\"\']/}
			[[ $option =~ ^--(url|token-file|ca-file)$ ]] &&
				connection+=("$option" "${word/#\~/$HOME}")
			option=
		elif [[ $word != --* ]]; then
			arguments+=("$word")
		elif _panelctl_needs_value "$word"; then
			option=$word
		fi
	done

	if [[ $option ]]; then
		_panelctl_value "${arguments[0]-text}" "$option" "$typed"
	elif [[ $typed == --*=* ]]; then
		_panelctl_value "${arguments[0]-text}" "${typed%%=*}" "$typed"
	elif [[ $typed == -* ]]; then
		_panelctl_offer "$typed" < <(_panelctl_ask "${arguments[@]:0:1}" --help |
			sed -En 's/^  (--[a-z-]+).*/\1/p')
	elif ((${#arguments[@]} == 0)); then
		_panelctl_offer "$typed" < <(_panelctl_ask --help | sed -En 's/^  ([a-z]+) .*/\1/p')
	else
		# "Usage: panelctl COMMAND PARAMETER..."
		read -ra synopsis < <(_panelctl_ask "${arguments[0]}" --help | tr -d '[]')
		_panelctl_offer "$typed" < <(_panelctl_names "${synopsis[${#arguments[@]} + 2]-}" \
			"${arguments[1]-}")
	fi
	return 0
}

complete -F _panelctl panelctl
