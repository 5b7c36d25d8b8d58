#!/bin/sh
# Runs a first-order prover on this bundle, and prints its SZS status:
#   ./run.sh [vampire|eprover] [SECONDS]
# Exit status: 0 proved (with no goal: consistent), 1 the goal does not follow, 2 wrong usage,
# 5 the prover is missing or failed, 6 it could not tell, 7 the axioms are inconsistent.
set -u

fail() {
    printf 'error: %s\n' "$2" >&2
    exit "$1"
}

usage='usage: run.sh [vampire|eprover] [SECONDS]'
prover=${1:-vampire}
if [ $# -eq 0 ] && ! command -v "${HORNCAST_VAMPIRE:-vampire}" >/dev/null; then
    prover=eprover
fi
seconds=${2:-30}
case $seconds in '' | 0* | *[!0-9]*) fail 2 "$usage" ;; esac
case $prover in
vampire)
    program=${HORNCAST_VAMPIRE:-vampire}
    options="--saturation_algorithm otter --proof off --time_limit $seconds"
    problems='selected.p problem.p arithmetic.p'
    ;;
eprover)
    program=${HORNCAST_EPROVER:-eprover}
    options="--satauto --silent --cpu-limit=$seconds"
    problems='selected.p problem.p'
    ;;
*) fail 2 "$usage" ;;
esac
program=$(command -v "$program") || fail 5 "$prover is not installed"
case $program in /*) ;; *) program=$PWD/$program ;; esac
cd "$(dirname "$0")" || exit 5
[ -r problem.p ] || fail 5 'cannot read problem.p'

verdict() {
    printf '%s: %s\n' "$problem" "$status"
    exit "$1"
}

for problem in $problems; do
    [ -f "$problem" ] || continue
    # shellcheck disable=SC2086
    output=$("$program" $options "$problem" 2>&1)
    status=$(printf '%s\n' "$output" | sed -n 's/^[%#] SZS status \([A-Za-z]*\).*/\1/p' | head -n 1)
    case $status:$output in
    Theorem:*) verdict 0 ;;
    Unsatisfiable:* | ContradictoryAxioms:*) verdict 7 ;;
    # A model shows something only if the problem says all that the source does.
    CounterSatisfiable:*) grep -q '^% complete: yes' "$problem" && verdict 1 ;;
    Satisfiable:*) grep -q '^% complete: yes' "$problem" && verdict 0 ;;
    :*'imit reached'* | :*'Refutation not found'*) status=GaveUp ;;
    :*) fail 5 "$prover gave no status: $(printf '%s\n' "$output" | tail -n 5)" ;;
    esac
    printf '%s: %s\n' "$problem" "$status"
done
fail 6 "$prover could not tell"
