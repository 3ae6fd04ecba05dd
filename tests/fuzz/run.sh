#!/usr/bin/env bash
# Usage: run.sh BUILD_DIR [SECONDS [TARGET...]]
# Without SECONDS, each target makes a fixed number of runs from a fixed seed. With it, each runs
# for that long, and keeps what it learns in BUILD_DIR/corpus for the next time.
# An input that fails is left in BUILD_DIR/findings. Once it is fixed, add it to seeds/.
set -euo pipefail
here=$(dirname "$0")
build=$1
seconds=${2-}

declare -A runs=([command]=3000 [ini]=6000 [layout]=15000 [openvfd]=10000 [source]=30000 [state]=10000 [topic]=50000)
targets=("${@:3}")
((${#targets[@]})) || mapfile -t targets < <(printf '%s\n' "${!runs[@]}" | sort)

TMPDIR=$(mktemp -d)
trap 'rm -rf "$TMPDIR"' EXIT
export TMPDIR TZ=UTC UBSAN_OPTIONS=print_stacktrace=1
TIMEFORMAT='%U %S'

fuzz() {
	local target=$1 log=$build/findings/$1.log corpus limits cpu

	if [[ $seconds ]]; then
		corpus=$build/corpus/$target
		limits=(-max_total_time="$seconds")
	else
		corpus=$TMPDIR/$target
		limits=(-seed=1628 -runs="${runs[$target]}")
	fi
	mkdir -p "$corpus" "$build/findings"
	if ! cpu=$({ time "$build/tests/fuzz/$target" "${limits[@]}" -max_len=4096 -timeout=60 \
		-print_final_stats=1 -dict="$here/dictionaries/$target" \
		-artifact_prefix="$build/findings/$target-" "$corpus" "$here/seeds/$target" \
		&>"$log"; } 2>&1); then
		tail -n 60 "$log"
		echo "$target: FAILED; see $log"
		return 1
	fi
	awk -v target="$target" -v cpu="$cpu" '
		$2 == "DONE" { runs = substr($1, 2); edges = $4 }
		END {
			split(cpu, times)
			printf "%s: %d runs, %d edges, %.0f s of CPU\n", target, runs, edges, times[1] + times[2]
		}' "$log"
}

status=0
for target in "${targets[@]}"; do
	fuzz "$target" || status=1
done
exit "$status"
